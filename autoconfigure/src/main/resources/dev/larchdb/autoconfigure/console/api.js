// Calls the JSON API.
import {refresh, route, withParams} from './route.js';
import {h, toast} from './dom.js';

const ROOT = new URL('api/', import.meta.url);
const LONG_ADDRESS = 4000;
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
    if ([400, 414, 431].includes(response.status) && response.url.length > LONG_ADDRESS) {
      throw new Error('The request is longer than the server allows. Shorten it, or raise server.max-http-request-header-size.');
    }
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

/** Saves an answer as a file, unless it is a refusal. */
export async function download(path, params, name) {
  const response = await send(url(path, params));
  if (!response.ok || !response.headers.has('Larch-Console')) await answer(response);
  const href = URL.createObjectURL(await response.blob());
  h('a', {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function post(path, body) {
  const attempt = token => send(new URL(path, ROOT), {
    method: 'POST',
    headers: {'Content-Type': 'application/json', ...(csrf && {[csrf.header]: token})},
    body: JSON.stringify(body),
  });
  let response = await attempt(csrf?.token);
  // Spring Security's settings for single-page applications want the cookie's form of the token.
  const cookie = document.cookie.match(/(?:^|; )XSRF-TOKEN=([^;]*)/);
  if (response.status === 403 && !isOurs(response) && cookie) response = await attempt(cookie[1]);
  return answer(response);
}

/** Commits operations, and shows the view again or the one that `next` names. */
export async function commit(operations, next = refresh) {
  const result = await post('batch', {operations});
  toast(`Saved. The database is at commit ${result.commit}.`);
  next(result);
}
