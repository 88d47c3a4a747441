import { familyOf } from '../../formats/input-formats.ts';
import type { Graph } from '../../runtime/graph/graph.ts';
import { flatten } from '../../runtime/graph/groups/flatten.ts';
import { fileParamOf, paramsOf, type Registry } from '../../runtime/node.ts';
import { type FileRef, paramProblem } from '../../runtime/params.ts';
import { withParam } from './nodes.ts';

const stemOf = (name: string): string => name.replace(/(\.[^.]*)?(\.gz)?$/i, '') || name;

/** What a data set is called: its file, or for slices their folder, or else what comes before their numbers. */
export function dataName(files: readonly FileRef[]): string {
  const [{ name, path }] = files;
  if (files.length === 1 || familyOf(name) === 'header') return name;
  return path?.split('/').at(-2) || stemOf(name).replace(/[\s._-]*\d+$/, '') || name;
}

/** A folder's name has no extension to lose. */
function titleFor(files: readonly FileRef[]): string {
  const name = dataName(files);
  return name === files[0].name ? stemOf(name) : name;
}

/**
 * A graph whose data has been replaced, with the words that spoke of the old data gone: those that came with an example,
 * and a title or a file name that is the old data's name. What the user wrote stays.
 */
export function adopted(
  graph: Graph,
  registry: Registry,
  old: readonly FileRef[],
  next: readonly FileRef[],
  examples: readonly Graph[],
): Graph {
  // Stored graphs may go by the name of their first slice.
  const [were, stem] = [[titleFor(old), stemOf(old[0].name)], titleFor(next)];
  const isBorrowed = were.includes(graph.title) || examples.some(({ title }) => title === graph.title);
  const notes = graph.notes.filter(
    ({ text }) => !examples.some((example) => example.notes.some((note) => note.text === text)),
  );
  return flatten(graph).nodes.reduce<Graph>(
    (result, node) => {
      const name = fileParamOf(registry, node);
      const file = name && (paramsOf(registry, node)[name] as string);
      if (!name || !file || !were.some((was) => [was, `${was}-sheet`].includes(stemOf(file)))) return result;
      const extension = file.slice(stemOf(file).length);
      // An output must not take its input's name, or it could not be written beside it.
      const renamed =
        (stem + extension).toLowerCase() === next[0].name.toLowerCase()
          ? `${stem}-sheet${extension}`
          : stem + extension;
      const declared = registry.get(node.type)?.params[name];
      return declared && !paramProblem(name, declared, renamed)
        ? withParam(result, registry, node.id, name, renamed)
        : result;
    },
    { ...graph, notes, title: isBorrowed ? stem : graph.title },
  );
}
