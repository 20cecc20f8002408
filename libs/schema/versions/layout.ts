// Where each part of a frozen version lies in its folder. Folders in users' repositories depend on this for good.

/** Format 2 is format 1 with a `generation` in the index. */
export const FOLDER_FORMAT = 2;

export const INDEX_FILE = 'index.json';
export const schemaFile = (name: string): string => `schemas/${fileNameOf(name)}.json`;
export const contextFile = (name: string): string => `contexts/${fileNameOf(name)}.jsonld`;

const UNPORTABLE = /[^\w.-]|^\./gu;
const WINDOWS_DEVICE = /^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))./i;

/** Percent-encodes whatever could leave the folder, hide the file or fail on another system. */
function fileNameOf(name: string): string {
  const encode = (character: string): string => Buffer.from(character).toString('hex').replace(/../g, '%$&');
  return name.replace(UNPORTABLE, encode).replace(WINDOWS_DEVICE, encode);
}
