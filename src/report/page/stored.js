// What the program put in the page.

import { document } from './dom.js';

export const stored = JSON.parse(document.getElementById('data').textContent);
