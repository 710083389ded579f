import { createServer } from 'node:http';

// WeChat's code exchange at the least cost, since it shares the cores. A code is its own openid, and is never spent.

const { HOST, PORT } = process.env;

createServer((request, response) => {
  const code = new URLSearchParams(request.url?.split('?')[1]).get('js_code');
  const answer = code
    ? { session_key: 'c2Vzc2lvbi1rZXktMTIzNA==', openid: code }
    : { errcode: 41008, errmsg: 'missing code' };
  response.setHeader('content-type', 'text/plain').end(JSON.stringify(answer));
}).listen(Number(PORT), HOST);
