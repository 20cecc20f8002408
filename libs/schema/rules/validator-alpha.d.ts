declare module 'validator/lib/alpha.js' {
  export const alpha: Record<string, RegExp | undefined>;
  export const alphanumeric: Record<string, RegExp | undefined>;
  export const decimal: Record<string, string | undefined>;
}
