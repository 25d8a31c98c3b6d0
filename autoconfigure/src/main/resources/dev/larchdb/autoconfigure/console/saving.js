// The dialog behind every write. It shows what else the write would do, and says only what is known to have happened.
import {info, post} from './api.js';
import {dialog} from './dialog.js';
import {h, problem, replace, toast} from './dom.js';
import {effectList, withEffects} from './effects.js';
import {refresh, to} from './route.js';

const UNKNOWN = 'This may or may not have been saved.';

const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join('-');

const outcome = result => result.changed ? `Saved as commit ${result.commit}.` : 'Nothing changed, so no commit was made.';

/** A refusal by the console settles what became of a write. A gateway's error, or silence, does not. */
const leavesOpen = error => error.unanswered || error.code === 'failed';

/**
 * `request` gives the body for `path`. With `preview`, its effects are shown at once; else when a first attempt has found some.
 * It may be a function that sums up the dry run.
 * `refused` may turn an error into a better one, `report` words the result, and `done` shows what follows.
 */
export function saveDialog({title, body, action = 'Save', path = 'batch', request, preview, refused, report = outcome, done = refresh}) {
  const effects = h('div', {class: 'effects', role: 'status'});
  const {element, fields, notice, cancel, confirm} = dialog(title, body, action, submit);
  let confirmed = '';
  let label = action;
  let unsettled = null;
  let previews = 0;

  function show(found) {
    confirmed = found.confirmation;
    confirm.textContent = label = withEffects(action, found.effects);
    confirm.classList.toggle('destructive', label.toLowerCase().includes('delete'));
    const summary = found.changed === false ? 'This would change nothing.' : found.changed && preview instanceof Function && preview(found);
    replace(effects, summary && h('p', {}, summary), effectList(found.effects));
  }

  async function look() {
    const turn = ++previews;
    confirm.disabled = true;
    replace(notice);
    replace(effects, h('span', {class: 'muted', 'aria-busy': 'true'}, 'Finding out what this would do…'));
    const found = await info().then(async () => post(path, {...await request(), dryRun: true})).catch(error => ({error}));
    if (turn !== previews) return;
    confirm.disabled = false;
    show(found.error ? {confirmation: '', effects: []} : found);
    if (found.error) replace(notice, problem(await explained(found.error)));
  }

  async function explained(error) {
    if (error.code === 'stale') refresh();
    // Nothing in such a dialog can be changed, so trying again could not help.
    confirm.disabled = preview && ['stale', 'broken-link', 'not-found', 'in-the-way', 'not-retained'].includes(error.code);
    if (refused) return refused(error);
    return error.code === 'stale' ? new Error('Someone has changed this since it was shown. Close this dialog to see it as it is now.') : error;
  }

  function lock(busy) {
    fields.disabled = busy || unsettled != null;
    cancel.disabled = confirm.disabled = busy;
    cancel.textContent = unsettled ? 'Close' : 'Cancel';
    confirm.textContent = busy ? 'Saving…' : unsettled ? 'Try again' : label;
    element.setAttribute('closedby', busy ? 'none' : 'closerequest');
  }

  /** The first attempt is remembered until an answer settles it, and repeated word for word under its key. */
  async function attempt() {
    const first = unsettled;
    const content = first?.content ?? {...await request(), confirmed};
    const {commit} = await info();
    const key = first?.key ?? newKey();
    try {
      const result = await post(path, content, {'Idempotency-Key': key, ...(first && {'Larch-First-Sent-After': first.after})});
      unsettled = null;
      return result;
    } catch (error) {
      if (leavesOpen(error)) unsettled = first ?? {content, key, after: commit};
      else if (error.code && error.status !== 403) unsettled = null;
      throw error;
    }
  }

  async function submit() {
    const focused = document.activeElement;
    lock(true);
    const result = await attempt().catch(error => ({error}));
    lock(false);
    if (!element.open) {
      toast(!result.error ? report(result) : unsettled ? `${UNKNOWN} See the commits.` : `“${title}” was not saved. ${result.error.message}`);
      return refresh();
    }
    if (!result.error) {
      toast(report(result));
      element.close();
      return done(result);
    }
    (unsettled ? confirm : focused).focus();
    return fail(result.error);
  }

  async function fail(error) {
    if (unsettled) {
      throw Object.assign(error, {message: `${UNKNOWN} ${error.message} If you try again, it is still applied only once.`});
    } else if (error.code === 'unconfirmed') {
      show(error);
      replace(notice, h('p', {class: 'warning', role: 'alert'}, 'Nothing is saved yet. Confirm that you want this too.'));
      cancel.focus();
      return false;
    } else if (error.code === 'uncertain') {
      const href = to(error.commit ? ['commits', error.commit] : ['commits']);
      throw Object.assign(error, {help: h('a', {href, target: '_blank'}, 'Look in a new tab')});
    }
    throw error.unanswered || error.signedOut ? Object.assign(error, {message: `Nothing was saved. ${error.message}`}) : await explained(error);
  }

  notice.before(effects);
  // The second click of a double click has not seen what the first brought up.
  confirm.addEventListener('click', event => event.detail > 1 && event.preventDefault());
  element.addEventListener('cancel', event => cancel.disabled && event.preventDefault());
  element.addEventListener('close', () => {
    if (!unsettled || cancel.disabled) return;
    toast(`${UNKNOWN} See the commits.`);
    refresh();
  });
  if (preview) look();
  else fields.addEventListener('input', () => show({confirmation: '', effects: []}));
  return {look};
}
