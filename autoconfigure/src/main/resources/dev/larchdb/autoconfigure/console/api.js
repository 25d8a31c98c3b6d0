// Calls the JSON API.
import {route, withParams} from './route.js';
import {h} from './dom.js';

const ROOT = new URL('api/', import.meta.url);
const LONG_ADDRESS = 4000;
const PATIENCE = 30_000;
let csrf;

/** Parses JSON that was typed, and keeps as written the numbers that a double would change, such as a 19-digit id. */
export const parse = text => JSON.parse(text, (key, value, context) =>
  typeof value === 'number' && context && context.source !== String(value) ? JSON.rawJSON(context.source) : value);

export const url = (path, params = {}) => new URL(`${path.join('/')}?${withParams('', {at: route().at, ...params})}`, ROOT);

const isOurs = response => /json/.test(response.headers.get('Content-Type')) && response.headers.has('Larch-Console');

const unanswered = message => Object.assign(new Error(message), {unanswered: true});

async function send(address, {headers, ...options} = {}) {
  try {
    // Marked so, a request is not where Spring Security goes after a login, and brings up no browser's own login.
    return await fetch(address, {redirect: 'manual', headers: {'X-Requested-With': 'XMLHttpRequest', ...headers}, ...options});
  } catch (error) {
    throw unanswered(error.name === 'TimeoutError' ? 'No answer has come yet.' : 'No answer came from the application.');
  }
}

function foreign({status, type, url: address}) {
  if ([400, 414, 431].includes(status) && address.length > LONG_ADDRESS) {
    return new Error('The request is longer than the server allows. Shorten it, or raise server.max-http-request-header-size.');
  } else if (type === 'opaqueredirect' || status === 401) {
    const help = [h('a', {href: location.href, target: '_blank'}, 'Sign in, in a new tab'), '. Then try again here.'];
    return Object.assign(new Error('You are signed out.'), {signedOut: true, help});
  }
  return status >= 400 && status < 500
    ? new Error(`The application refused the request with status ${status}.`)
    : unanswered(`What came was not the console’s answer, and has status ${status}.`);
}

async function answer(response) {
  if (!isOurs(response)) throw foreign(response);
  const body = await response.json().catch(() => Promise.reject(unanswered('The answer broke off.')));
  if (!response.ok) throw Object.assign(new Error(body.detail), body);
  return body;
}

export const get = async (path, params) => answer(await send(url(path, params)));

export async function info() {
  const result = await answer(await send(url(['info'], {at: null}), {signal: AbortSignal.timeout(PATIENCE)}));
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

/** Sends a write, with the token of the last `info`. */
export async function post(path, body, headers = {}) {
  const attempt = token => send(new URL(path, ROOT), {
    method: 'POST',
    headers: {'Content-Type': 'application/json', ...(csrf && {[csrf.header]: token}), ...headers},
    body: JSON.stringify(body),
    signal: body.dryRun ? null : AbortSignal.timeout(PATIENCE),
  });
  let response = await attempt(csrf?.token);
  // Spring Security's settings for single-page applications want the cookie's form of the token.
  const cookie = document.cookie.match(/(?:^|; )XSRF-TOKEN=([^;]*)/);
  if (response.status === 403 && !isOurs(response) && cookie) response = await attempt(cookie[1]);
  return answer(response);
}
