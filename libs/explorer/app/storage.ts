/** Uses session storage, which ends with the tab. Gives nothing where that is blocked. */
export function stored<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}
