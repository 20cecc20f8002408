// JavaScript tries the ways to match a pattern one after the other, which can take years, and cannot be stopped. This
// tries them all at once. It leaves single characters, classes and anchors to JavaScript, so they mean the same.

/** From the places in a text where a part of a pattern may start, to those where it can end. */
type Part = (starts: number[], text: string) => number[];

/** The opening of a group, a class, an escape, a quantifier, or a character. */
const TOKEN =
  /\((\?(<?[=!]|<.*?>|.))?|\[(\\.|[^\\\]])*\]|\\([pu]\{.*?\}|ud[89ab]..\\ud[c-f]..|u....|x..|c.|.)|([*+?]|\{.*?\})\??|./gisu;

/** Even to parse a longer pattern can take JavaScript gigabytes. It is refused as a backreference is. */
const MAX_LENGTH = 50_000;
const TOO_LONG = '\\1';

const Native = RegExp;

function single(token: string, tick: () => void): Part {
  const expression = new Native(token, 'uy');
  return (starts, text) => {
    const ends: number[] = [];
    for (const start of starts) {
      tick();
      expression.lastIndex = start;
      if (expression.test(text)) ends.push(expression.lastIndex);
    }
    return ends;
  };
}

function repeated(part: Part, quantifier: string): Part {
  const [least = +/^\+/.test(quantifier), most = /^\?/.test(quantifier) ? 1 : /\d\}/.test(quantifier) ? least : 1e9] =
    quantifier.match(/\d+/g) ?? [];
  return (starts, text) => {
    const ends = new Set<number>();
    for (let count = 0; starts.length && count <= +most; count++) {
      if (count) starts = part(starts, text);
      // A place that was reached with fewer repeats leads to nothing new.
      if (count >= +least) starts = starts.filter((start) => !ends.has(start) && ends.add(start));
    }
    return [...ends];
  };
}

/** Tests texts as `new RegExp(pattern, 'u')` does, and calls `tick`, which may throw, at each step. */
export function matcherOf(pattern: string, tick: () => void): (text: string) => boolean {
  const tokens = (pattern.length > MAX_LENGTH ? TOO_LONG : new Native(pattern, 'u').source).matchAll(TOKEN);
  const anything = repeated(single('[^]', tick), '*');

  function group(): Part {
    const branches: Part[][] = [[]];
    for (let token; (token = tokens.next().value?.[0]) && token !== ')';) {
      const [parts] = branches;
      // A backreference, or a group with flags.
      if (/^(\\[1-9k]|\(\?[ims-])/.test(token)) throw new RangeError('A pattern takes too long.');
      if (token === '|') branches.unshift([]);
      else if (/^[*+?{]/.test(token)) parts.push(repeated(parts.pop()!, token));
      else if (/^\(/.test(token)) parts.push(/[=!]/.test(token) ? lookaround(token, group()) : group());
      else parts.push(single(token, tick));
    }
    return (starts, text) => {
      const ends = new Set<number>();
      for (const parts of branches) {
        for (const end of parts.reduce((places, part) => part(places, text), starts)) ends.add(end);
        tick();
      }
      return [...ends];
    };
  }

  const lookaround =
    (token: string, inside: Part): Part =>
    (starts, text) =>
      starts.filter(
        (start) =>
          /=/.test(token) ===
          (/</.test(token) ? inside(anything([0], text), text).includes(start) : !!inside([start], text).length),
      );

  // Built on first use, so that making a matcher throws only where `new RegExp` would.
  let whole: Part | undefined;
  return (text) => !!(whole ??= group())(anything([0], text), text).length;
}
