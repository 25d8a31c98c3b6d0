// Undoes a commit, or restores a deleted entity, after showing what that would change.
import {get} from './api.js';
import {button, grow, h, heading, muted, replace} from './dom.js';
import {entityChange} from './revisions.js';
import {go, refresh, to} from './route.js';
import {saveDialog} from './saving.js';
import {count} from './values.js';

function withLinks(error) {
  const links = error.commits?.map(number => [h('a', {href: to(['commits', number])}, `Commit ${number}`), ' ']);
  return Object.assign(error, links?.length && {help: ['See ', links]});
}

function takeBack(terms) {
  const changes = h('div', {class: 'preview'});
  const preview = ({entities, touches, omissions, takesBack}) => {
    replace(changes, omissions.map(each => h('p', {class: 'warning'}, each)), entities.changes.map(each => entityChange(each)),
      entities.next != null && h('p', {}, muted(`These are the first ${count(entities.changes.length)} entities.`)),
      touches.length > 0 && h('p', {}, `The ${touches.join(' and ')} that commit ${takesBack} changed go back to what they were.`));
    return 'This makes one new commit. The application’s callbacks and validation do not run.';
  };
  saveDialog({...terms, body: changes, request: () => ({}), preview, refused: withLinks});
}

export const undoButton = number => button('Undo…', () => takeBack({
  title: `Undo commit ${number}?`,
  action: 'Undo',
  path: `commits/${number}/undo`,
  report: ({commit}) => `Undid commit ${number} in commit ${commit}.`,
  done: ({commit}) => go(to(['commits', commit])),
}));

/** Gives nothing unless the retained history ends with the entity's deletion. */
export async function restoreOffer(type, path) {
  const [last] = (await get([...path, 'history'], {limit: 1})).revisions;
  return last?.kind === 'delete' && heading(`Deleted ${type.name}`, grow(), button('Restore…', () => takeBack({
    title: `Restore this ${type.name}, which commit ${last.commit.number} deleted?`,
    action: 'Restore',
    path: `${path.join('/')}/restore`,
    report: ({commit}) => `Restored in commit ${commit}.`,
    done: refresh,
  }), {class: 'primary'}));
}
