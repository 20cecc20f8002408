/** Nest makes such a name, anew at each start, for a `mixin()` and for the key of `Reflector.createDecorator()`. */
export const isRandomName = (name: string): boolean => /^[\da-f]{21}$/.test(name);
