/** The server's PUBLIC_URL. This is the sandbox's: a phone needs an HTTPS address that is listed in WeChat's console. */
export const BASE_URL = 'http://127.0.0.1:3000';
