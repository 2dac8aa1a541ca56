// The banner over the results of a quick study.

import { html } from './dom.js';

export function roughBanner({ rough }) {
  return rough === true &&
    html(
      'p',
      { id: 'rough', role: 'note' },
      html('b', {}, 'A rough first answer. '),
      'Each figure here rests on a few short runs. No capacity was checked, and none has an interval. ',
      'For figures to quote, run the study without --quick.',
    );
}
