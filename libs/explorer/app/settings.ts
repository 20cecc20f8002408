export const mount = document.getElementById('explorer')!;

export const ROOT_URL = new URL(mount.dataset.root ?? '/', location.href).href;

/** Further media types that the server offers. */
export const FORMATS = JSON.parse(mount.dataset.formats ?? '[]') as string[];
