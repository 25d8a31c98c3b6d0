// The field for a statement, with a list of what may complete the word before the cursor.
import {get} from './api.js';
import {h, muted, replace} from './dom.js';

const PAUSE = 120;

export function statementEditor(statement) {
  let offer = null;
  let selected = -1;
  let turn = 0;
  const list = h('ul', {id: 'proposals', class: 'choices proposals', role: 'listbox', 'aria-label': 'Completions', hidden: true,
    onmousedown: event => event.preventDefault()});
  const field = h('textarea', {
    id: 'statement', name: 'q', class: 'mono', 'aria-label': 'Statement', 'data-key': '/', spellcheck: 'false', autocapitalize: 'off', autocomplete: 'off',
    'aria-autocomplete': 'list', 'aria-controls': list.id, onkeydown, oninput, onblur: close, onclick: close,
  }, statement);

  function close() {
    turn++;
    offer = null;
    show(-1);
  }

  function show(index) {
    selected = index;
    list.hidden = !offer;
    replace(list, offer?.proposals.map((each, i) => h('li',
      {id: `proposal-${i}`, role: 'option', 'aria-selected': String(i === index), onclick: () => accept(i)}, h('span', {class: 'mono'}, each.text), muted(each.kind))));
    field.setAttribute('aria-activedescendant', list.children[index]?.id ?? '');
    list.children[index]?.scrollIntoView({block: 'nearest'});
  }

  async function propose() {
    const mine = ++turn;
    const [q, cursor] = [field.value, field.selectionStart];
    // Without completions the field still works, and running the statement reports what is wrong.
    const found = await get(['jpql', 'completions'], {q, cursor}).catch(() => null);
    if (mine !== turn) return;
    const proposals = found?.proposals.filter(each => each.text !== q.slice(found.start, cursor));
    offer = proposals?.length ? {start: found.start, end: cursor, proposals} : null;
    show(-1);
  }

  function accept(index) {
    field.setRangeText(offer.proposals[index].text, offer.start, offer.end, 'end');
    close();
  }

  function oninput() {
    close();
    const mine = turn;
    if (/([\p{L}\p{N}_$.]|\b(from|join|update) )$/iu.test(field.value.slice(0, field.selectionStart))) {
      setTimeout(() => mine === turn && propose(), PAUSE);
    }
  }

  /** Tab takes the first proposal. Enter takes only one that was chosen with the arrows, and else starts a line. */
  function handle({key, ctrlKey, metaKey, shiftKey}) {
    const step = {ArrowDown: 1, ArrowUp: -1}[key];
    if (key === 'Enter' && (ctrlKey || metaKey)) field.form.requestSubmit();
    else if (key === ' ' && ctrlKey) propose();
    else if (!offer) return false;
    else if (step) show(selected + step < 0 ? offer.proposals.length - 1 : (selected + step) % offer.proposals.length);
    else if ((key === 'Tab' && !shiftKey) || (key === 'Enter' && selected >= 0)) accept(Math.max(0, selected));
    else if (key === 'Escape') close();
    else return false;
    return true;
  }

  function onkeydown(event) {
    if (event.isComposing) return;
    if (handle(event)) {
      event.preventDefault();
      event.stopPropagation();
    } else if (/^(Arrow|Home|End|Page)/.test(event.key)) {
      close();
    }
  }

  return h('div', {class: 'statement'}, field, list);
}
