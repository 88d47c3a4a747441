import { css, type CSSResultGroup } from 'lit';
import { property } from 'lit/decorators.js';
import { SIZES } from '../edits/geometry.ts';
import { Watcher } from '../reactive/watcher.ts';
import { editor } from '../state/editor.ts';
import { controlStyles } from '../widgets/controls.css.ts';

/** What nodes and notes share: a box on the canvas that takes the focus and can be selected. */
export abstract class Card extends Watcher {
  static override styles: CSSResultGroup = [
    controlStyles,
    css`
      :host {
        position: relative;
        display: block;
        width: ${SIZES.width}px;
        border-radius: 8px;
        background: var(--panel);
        box-shadow:
          0 0 0 1px var(--edge, var(--border)),
          0 2px 5px #00000012;
        font-size: 12px;
        cursor: grab;
        user-select: none;
        outline: none;
      }
      :host([selected]) {
        box-shadow:
          0 0 0 2px var(--accent),
          0 4px 12px #00000024;
      }
      :host(:focus-visible:not([selected])) {
        outline: 2px dashed var(--accent);
        outline-offset: 3px;
      }
    `,
  ];

  /** The id of the node or note. */
  @property({ reflect: true }) item = '';

  constructor() {
    super();
    this.addEventListener('keydown', (event) => {
      if (event.composedPath()[0] !== this || !['Enter', ' '].includes(event.key) || event.ctrlKey || event.metaKey)
        return;
      event.preventDefault();
      if (event.shiftKey) editor.toggle(this.item);
      else editor.select([this.item]);
    });
  }

  /** For controls, whose presses must not drag the card. */
  protected readonly keepPress = (event: Event): void => event.stopPropagation();

  override connectedCallback(): void {
    super.connectedCallback();
    this.tabIndex = 0;
    this.role = 'group';
  }

  protected override updated(): void {
    this.toggleAttribute('selected', editor.isSelected(this.item));
  }
}
