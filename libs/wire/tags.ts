/**
 * The form of the tags that Halyard gives a resource: its state, a dot, and more. A proxy that compresses may mark one
 * as weak or add a suffix such as `-gzip`, and it still names the state.
 */
export const isStateTag = (opaque: string): boolean =>
  /^[\w-]{16}\.(link|([~\w-]+\.)?[\w-]{22})([-;:+_]+\w+)?$/.test(opaque);
