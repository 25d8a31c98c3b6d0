// The address holds all that is shown, so every view can be bookmarked and the back button works.

export function route() {
  const [path, query] = location.hash.replace(/^#\/?/, '').split(/\?(.*)/s);
  const params = new URLSearchParams(query);
  return {path: path.split('/').filter(Boolean), params, at: params.get('at')};
}

/** Adds values to parameters. A list repeats its name, and null removes it. */
export function withParams(params, changes) {
  const result = new URLSearchParams(params);
  for (const [name, value] of Object.entries(changes)) {
    result.delete(name);
    for (const each of [value].flat()) if (each != null) result.append(name, each);
  }
  return result;
}

const address = (path, params) => `#/${path.join('/')}${params.size ? `?${params}` : ''}`;

/** Returns the address of another view at the same commit. */
export const to = (path, params = {}) => address(path, withParams('', {at: route().at, ...params}));

/** Returns the address of this view with other parameters. */
export const here = changes => address(route().path, withParams(route().params, changes));

export function go(target) {
  if (location.hash === target) refresh();
  else location.hash = target;
}

/** Changes parameters of this view's address, without loading it again. */
export const amend = changes => history.replaceState(history.state, '', here(changes));

export const refresh = () => dispatchEvent(new HashChangeEvent('hashchange'));
