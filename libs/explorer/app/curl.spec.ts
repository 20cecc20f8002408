import { execFileSync } from 'node:child_process';
import { curlOf } from './curl.js';

/** The arguments that a shell hands to curl. */
const argumentsOf = (request) =>
  execFileSync('sh', ['-c', `curl() { printf '%s\\0' "$@"; }\n${curlOf(request)}`], { encoding: 'utf8' })
    .split('\0')
    .slice(0, -1);

describe('curlOf', () => {
  it('keeps text as text in a shell', () => {
    const body = JSON.stringify({ name: `it's $(echo no) \`echo no\` \\ "$HOME"` });
    const request = { method: 'PUT', url: "https://a.example/it's?a[0]=1&b", headers: { 'if-match': '"1"' }, body };
    expect(argumentsOf(request)).toEqual([
      '-X',
      'PUT',
      '--globoff',
      request.url,
      '-H',
      'if-match: "1"',
      '--data-raw',
      body,
    ]);
  });

  it('reads a file only for a field that holds one', () => {
    const body = new FormData();
    body.append('caption', '@secrets.txt');
    body.append('image', new File([''], 'a;"b".png', { type: 'image/png' }));
    expect(argumentsOf({ method: 'POST', url: 'https://a.example/', body }).slice(3)).toEqual([
      '--form-string',
      'caption=@secrets.txt',
      '--form',
      'image=@"./a;\\"b\\".png";type=image/png',
    ]);
  });
});
