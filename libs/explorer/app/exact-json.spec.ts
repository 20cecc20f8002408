import { Digits, exactly, keepDigits, numberFrom, parseExactly, stringifyExactly } from './exact-json.js';

describe('numbers that JavaScript would round', () => {
  it.each([
    ['1.50', 1.5],
    [' +007 ', 7],
    ['.5', 0.5],
    ['-5.', -5],
    ['1e21', 1e21],
    ['9007199254740992', 2 ** 53],
    ['9007199254740993', new Digits('9007199254740993')],
    ['0.30000000000000001', new Digits('0.30000000000000001')],
    ['1e999', new Digits('1e999')],
    ...['1,5', '0x10', '.', '-', '1 000', 'Infinity', '٣'].map((text) => [text, text]),
  ])('reads %j as %j', (text, value) => {
    expect(numberFrom(text as string)).toStrictEqual(value);
  });

  it('pass through JSON, and leave strings alone', () => {
    const json = '{"a":[-9007199254740993,1.5],"b":"\\" 9007199254740993"}';
    expect(stringifyExactly(parseExactly(json))).toBe(json);
  });

  it('are found again in any part of a document', () => {
    const json = '{"rows":[{"id":9007199254740993}]}';
    const document = JSON.parse(json);
    keepDigits(document, json);
    expect(stringifyExactly(exactly(document.rows[0]))).toBe('{"id":9007199254740993}');
  });
});
