// Modal forms. Only the body scrolls, so a message and the buttons are always in sight.
import {button, grow, h, problem, replace} from './dom.js';

/** Opens a form. It closes when `submit` succeeds, unless that gives false, and shows the error when it fails. */
export function dialog(title, body, action, submit) {
  const fields = h('fieldset', {}, body);
  const notice = h('div', {class: 'notice'});
  const cancel = button(action ? 'Cancel' : 'Close', () => element.close());
  const confirm = action && h('button', {class: 'primary'}, action);
  const form = h('form', {onsubmit, onkeydown}, h('h2', {}, title), h('div', {class: 'body'}, fields),
    h('footer', {}, notice, h('div', {class: 'line'}, grow(), cancel, confirm)));
  const element = h('dialog', {'aria-label': title, onclose: () => element.remove()}, form);

  async function onsubmit(event) {
    event.preventDefault();
    if (form.hasAttribute('aria-busy') || confirm?.disabled) return;
    form.setAttribute('aria-busy', 'true');
    replace(notice);
    try {
      if (await submit?.() !== false) element.close();
    } catch (error) {
      replace(notice, problem(error));
      error.reveal?.();
    } finally {
      form.removeAttribute('aria-busy');
    }
  }

  function onkeydown(event) {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  }

  document.body.append(element);
  element.showModal();
  return {element, fields, notice, cancel, confirm};
}

export const closeDialogs = () => document.querySelectorAll('dialog[open]').forEach(each => each.close());
