const mount = document.getElementById('explorer')!;

void fetch(location.href, { headers: { accept: 'application/hal+json' }, cache: 'no-store' }).then(async (response) => {
  mount.textContent = await response.text();
});
