import { Brand } from '../../platform/brand/brand';

/** The one style sheet of the server's own pages. Plain enough for the browser inside an old WeChat. */
export function styleSheet({ colour, colourOnDark }: Pick<Brand, 'colour' | 'colourOnDark'>): string {
  return `
:root { color-scheme: light dark; --brand: ${colour}; --page: #f5f3f7; --card: #fff; --text: #1e1a24; --quiet: #5f5869; --line: #ddd8e3; --alarm: #fcefee; --alarm-text: #8c1d18 }
@media (prefers-color-scheme: dark) { :root { --brand: ${colourOnDark}; --page: #161419; --card: #232027; --text: #ece9f0; --quiet: #b3adbb; --line: #3d3844; --alarm: #3b1f1d; --alarm-text: #ffb4ab } }
* { box-sizing: border-box }
body { margin: 0; padding: 16px; background: var(--page); color: var(--text); font: 17px/1.5 system-ui, "PingFang SC", "Microsoft YaHei", sans-serif }
header, main, footer { max-width: 28rem; margin: 0 auto }
header { display: flex; justify-content: space-between; align-items: center; gap: 16px; padding: 8px 4px 16px }
header a { white-space: nowrap }
header .brand { display: flex; align-items: center; gap: 8px; font-weight: 700; letter-spacing: .04em; text-decoration: none; white-space: normal }
header img { max-width: 120px; max-height: 32px }
footer { padding: 16px; text-align: center; font-size: .85rem }
[hidden] { display: none }
main { padding: 24px; background: var(--card); border-radius: 14px; box-shadow: 0 1px 4px rgba(30, 26, 36, .12); overflow-wrap: break-word }
h1 { margin: 0 0 12px; font-size: 1.35rem; line-height: 1.3 }
h2 { margin: 0; font-size: 1.05rem }
a { color: var(--brand) }
label { display: block; margin: 16px 0 4px; font-weight: 600 }
input { width: 100%; padding: 12px; border: 1px solid #7d7588; border-radius: 8px; background: none; color: inherit; font: inherit }
button, .button { display: block; width: 100%; margin-top: 16px; padding: 12px; border: 1px solid var(--brand); border-radius: 8px; background: var(--brand); color: var(--card); font: inherit; font-weight: 600; text-align: center; text-decoration: none; cursor: pointer }
.secondary { background: var(--card); color: var(--brand) }
.quiet { border-color: transparent; background: none; color: var(--quiet); font-weight: 400 }
.links { display: flex; flex-wrap: wrap; justify-content: space-between; margin: 12px 0 0 }
.links a { padding: 8px 0 }
small a { white-space: nowrap }
.code { font-size: 1.8rem; font-weight: 600; letter-spacing: .1em; text-align: center }
.scan { display: block; background: #fff; width: 240px; max-width: 100%; margin: 0 auto }
li { margin: 6px 0 }
:focus { outline: 3px solid var(--brand); outline-offset: 2px }
small { display: block; margin-top: 4px; color: var(--quiet) }
article { margin-top: 16px; padding-top: 16px; border-top: 1px solid var(--line) }
pre { white-space: pre-wrap; word-break: break-word; font: inherit }
[role=alert] { margin: 12px 0; padding: 4px 14px; border-left: 4px solid #b3261e; background: var(--alarm); color: var(--alarm-text) }
[role=alert] p { margin: 8px 0 }
`;
}
