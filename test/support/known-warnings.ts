/** What libraries say as they load, and no change of ours can cure. Every other warning is printed. */
const KNOWN = [
  // On Node.js 20, as the README says.
  'oidc-provider WARNING: Unsupported runtime',
  // Its own guard cannot start under Jest. Every call of its goes through ours instead.
  'oidc-provider WARNING: failed to setup SSRF protection',
  // From Hoodie's clients.
  '[before-after-hook]: "Hook()" repurposing warning',
];

const { warn } = console;
console.warn = (...parts) => {
  if (!KNOWN.some((text) => String(parts[0]).includes(text))) warn(...parts);
};
