// Keeps the user's place when a view is drawn anew: the scroll, the focus and what was typed. Each step of the browser's history has one.
const main = document.getElementById('view');
const places = new Map();
const drawnWith = new WeakMap();
let shownStep;
let clicked;

const scrollers = () => [main, ...main.querySelectorAll('.scroll, .diagram')];
const inputs = () => [...main.querySelectorAll('input[id], select[id], textarea[id]')];
const alike = selector => [...document.querySelectorAll(selector)];

/** Returns the name of the history's current step, and gives it one if it is new. */
function step() {
  if (!history.state?.step) history.replaceState({step: Math.random()}, '');
  return history.state.step;
}

function focusMark() {
  // Not every browser gives the focus to a link that is clicked.
  const element = document.activeElement.matches('main, body') && clicked?.isConnected ? clicked : document.activeElement;
  const selector = element.id ? `[id="${CSS.escape(element.id)}"]`
    : main.contains(element) && element.hasAttribute('href') && `main a[href="${CSS.escape(element.getAttribute('href'))}"]`;
  return selector && {selector, index: alike(selector).indexOf(element), selection: [element.selectionStart, element.selectionEnd]};
}

const describe = () => ({focus: focusMark(), scrolls: scrollers().map(each => [each.scrollLeft, each.scrollTop])});

function restore({focus, scrolls}) {
  const element = focus && alike(focus.selector)[focus.index];
  (element && !element.disabled ? element : main).focus({preventScroll: true});
  if (focus?.selection?.[0] != null) element?.setSelectionRange?.(...focus.selection);
  scrollers().forEach((each, i) => each.scrollTo(...scrolls[i] ?? [0, 0]));
}

/** Takes what the fields hold now as not typed, so that the next view does not get it. */
export const forgetTyping = () => inputs().forEach(input => drawnWith.set(input, input.value));

/** What was typed stays, unless the new view has another text for a field that was not touched during the load. */
function keepTyping(old, atStart) {
  for (const input of inputs()) {
    drawnWith.set(input, input.value);
    const former = old.find(each => each.id === input.id);
    const isTyped = former && former.value !== drawnWith.get(former);
    if (isTyped && (former.value !== atStart.get(former) || drawnWith.get(former) === input.value)) {
      input.value = former.value;
      input.dispatchEvent(new Event('change'));
    }
  }
}

/**
 * Notes the place as a load begins, and returns what draws its result. A view that has not `moved` stays usable meanwhile,
 * and hands its focus and its typing on.
 */
export function leave(moved) {
  if (!main.inert) places.set(shownStep, describe());
  main.inert = moved;
  const atStart = new Map(inputs().map(input => [input, input.value]));
  const arriving = step();
  return async draw => {
    const [old, present] = [moved ? [] : inputs(), describe()];
    const returning = arriving !== shownStep && places.get(arriving);
    // Another page or order of the same table starts at its top, but as far to the right as before.
    const turned = {...present, scrolls: present.scrolls.map(([left, top], i) => [left, i ? 0 : top])};
    const typing = old.includes(document.activeElement);
    const place = returning && !typing ? returning : moved ? {scrolls: []} : arriving === shownStep ? present : turned;
    shownStep = arriving;
    main.inert = false;
    draw();
    keepTyping(old, atStart);
    restore(place);
    // Parts that fill in later may hold the place, or be needed to reach it.
    const reached = JSON.stringify(describe());
    const later = [...main.querySelectorAll('[aria-busy]')];
    await Promise.all(later.map(each => each.filled));
    if (later.length && later[0].isConnected && JSON.stringify(describe()) === reached) restore(place);
  };
}

history.scrollRestoration = 'manual';
main.addEventListener('click', event => clicked = event.target.closest('a'));
