const onApple = /Mac|iPhone|iPad/.test(navigator.platform);

/** A key press as "Ctrl+Shift+Z". Ctrl stands for ⌘ too, and Shift is left out where it only picks the character. */
export function keysOf({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): string {
  const symbol = key.length === 1 && key.toUpperCase() === key.toLowerCase();
  const held = [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && !symbol && 'Shift'];
  return [...held, key.length === 1 ? key.toUpperCase() : key].filter(Boolean).join('+');
}

export function keysLabel(keys: string): string {
  return onApple ? keys.replace('Ctrl+', '⌘') : keys;
}

/** Whether an event happened on a control that has its own use for keys. */
export function isOnField(event: Event): boolean {
  const [target] = event.composedPath();
  return target instanceof Element && target.matches('input, select, textarea');
}

/** Whether it happened on a field with typing in it that the graph has not taken yet. */
export function isOnDraft(event: Event): boolean {
  const [target] = event.composedPath();
  return target instanceof HTMLInputElement && target.type === 'text' && target.value !== target.defaultValue;
}
