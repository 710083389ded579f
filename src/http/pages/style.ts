/** The one style sheet of the server's own pages. Plain enough for the browser inside an old WeChat. */
export const STYLE = `
* { box-sizing: border-box }
body { margin: 0; padding: 16px; background: #f5f3f7; color: #1e1a24; font: 17px/1.5 system-ui, "PingFang SC", "Microsoft YaHei", sans-serif }
header, main { max-width: 28rem; margin: 0 auto }
header { display: flex; justify-content: space-between; padding: 8px 4px 16px }
header b { color: #500778; letter-spacing: .04em }
main { padding: 24px; background: #fff; border-radius: 14px; box-shadow: 0 1px 4px rgba(30, 26, 36, .12); overflow-wrap: break-word }
h1 { margin: 0 0 12px; font-size: 1.35rem; line-height: 1.3 }
h2 { margin: 0; font-size: 1.05rem }
a { color: #500778 }
label { display: block; margin: 16px 0 4px; font-weight: 600 }
input { width: 100%; padding: 12px; border: 1px solid #7d7588; border-radius: 8px; font: inherit }
button, .button { display: block; width: 100%; margin-top: 16px; padding: 12px; border: 1px solid #500778; border-radius: 8px; background: #500778; color: #fff; font: inherit; font-weight: 600; text-align: center; text-decoration: none; cursor: pointer }
.secondary { background: #fff; color: #500778 }
.quiet { border-color: transparent; background: none; color: #5f5869; font-weight: 400 }
.links { display: flex; flex-wrap: wrap; justify-content: space-between; margin: 12px 0 0 }
.links a { padding: 8px 0 }
small a { white-space: nowrap }
.code { font-size: 1.8rem; font-weight: 600; letter-spacing: .1em; text-align: center }
.scan { display: block; width: 240px; max-width: 100%; margin: 0 auto }
li { margin: 6px 0 }
:focus { outline: 3px solid #b17fd1; outline-offset: 1px }
small { display: block; margin-top: 4px; color: #5f5869 }
article { margin-top: 16px; padding-top: 16px; border-top: 1px solid #ddd8e3 }
pre { white-space: pre-wrap; word-break: break-word; font: inherit }
[role=alert] { margin: 12px 0; padding: 4px 14px; border-left: 4px solid #b3261e; background: #fcefee; color: #8c1d18 }
[role=alert] p { margin: 8px 0 }
`;
