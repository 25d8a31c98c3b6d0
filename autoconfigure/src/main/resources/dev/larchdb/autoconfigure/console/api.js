// Calls the JSON API.
import {refresh, route, withParams} from './route.js';
import {toast} from './dom.js';

const ROOT = new URL('api/', import.meta.url);
let csrf;

/** Parses JSON that was typed, and keeps as written the numbers that a double would change, such as a 19-digit id. */
export const parse = text => JSON.parse(text, (key, value, context) =>
  typeof value === 'number' && context && context.source !== String(value) ? JSON.rawJSON(context.source) : value);

export const url = (path, params = {}) => new URL(`${path.join('/')}?${withParams('', {at: route().at, ...params})}`, ROOT);

const isOurs = response => /json/.test(response.headers.get('Content-Type')) && response.headers.has('Larch-Console');

async function send(address, options) {
  try {
    return await fetch(address, {redirect: 'manual', ...options});
  } catch {
    throw new Error('The application does not answer. Is it still running?');
  }
}

async function answer(response) {
  if (!isOurs(response)) {
    throw new Error(response.type === 'opaqueredirect' || response.status === 401
      ? 'You are signed out. Reload the page to sign in.'
      : `The application refused the request with status ${response.status}.`);
  }
  const body = await response.json();
  if (!response.ok) throw Object.assign(new Error(body.detail), body);
  return body;
}

export const get = async (path, params) => answer(await send(url(path, params)));

export async function info() {
  const result = await get(['info'], {at: null});
  csrf = result.csrf;
  return result;
}

/** Commits operations, and shows the view again or the one that `next` names. */
export async function commit(operations, next = refresh) {
  const post = token => send(new URL('batch', ROOT), {
    method: 'POST',
    headers: {'Content-Type': 'application/json', ...(csrf && {[csrf.header]: token})},
    body: JSON.stringify({operations}),
  });
  let response = await post(csrf?.token);
  // Spring Security's settings for single-page applications want the cookie's form of the token.
  const cookie = document.cookie.match(/(?:^|; )XSRF-TOKEN=([^;]*)/);
  if (response.status === 403 && !isOurs(response) && cookie) response = await post(cookie[1]);
  const result = await answer(response);
  toast(`Saved. The database is at commit ${result.commit}.`);
  next(result);
}
