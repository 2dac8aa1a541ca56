// The replay: up to two crossings of one batch, or minutes of a flow, on one clock and at one scale.

import { inFamily, isSimulated, lookOf } from './controls.js';
import {
  aside,
  cancelAnimationFrame,
  choice,
  disclosure,
  html,
  menu,
  refillChoices,
  requestAnimationFrame,
  section,
} from './dom.js';
import { ascending, distinct, extent, fixed, seconds } from './format.js';
import { Pane } from './pane.js';
import { peopleLegend } from './people.js';
import { approachLegend } from './road.js';
import { busiestTime, openTrace } from './traces.js';

const ZOOMS = [1, 1.5, 2, 3, 4];
const WIDEST_OPENING = 90; // m from the centre; on longer legs the replay opens zoomed in, or cars would be specks
const WIDEST_WITH_PEOPLE = 45; // m

class Replay {
  /** `picker` is {name, label(key), key}: the scenes' menu and first choice. `shown` has a control for each pane. */
  constructor({ scenes, layouts = {} }, picker, controls, shown) {
    Object.assign(this, { scenes, layouts, picker, shown, time: 0, rate: 1, zoom: 1, picked: null, frame: null });
    this.panes = shown.map((_, side) => new Pane(this.paneHeading(controls, side), (id) => this.pick(id)));
    this.choices = html('div', { class: 'choices' });
    this.button = html('button', { id: 'play', click: () => this.toggle() }, 'Play');
    this.slider = html('input', {
      type: 'range',
      min: 0,
      step: 'any',
      'aria-label': 'Time',
      input: () => this.seek(this.slider.valueAsNumber),
      keydown: (event) => this.onKey(event, false),
    });
    this.clock = html('output', { id: 'clock', 'aria-live': 'off' });
    this.printedClock = html('p', { class: 'aside print-only' });
    this.element = html(
      'div',
      {},
      this.choices,
      html('div', { class: 'transport' }, this.button, this.slider, this.clock),
      this.printedClock,
      html('div', { class: 'pair panes' }, this.panes.map((pane) => pane.element)),
    );
    for (const pane of this.panes) pane.picture.addEventListener('keydown', (event) => this.onKey(event, true));
    this.open(scenes.find((scene) => scene.key === picker.key) ?? scenes.at(-1));
  }

  paneHeading(controls, side) {
    if (controls.length <= this.shown.length) {
      return html('h3', {}, this.picker.heading ?? lookOf(this.shown[side]).label);
    }
    const options = controls.map((name) => [name, lookOf(name).label]);
    return menu(side === 0 ? 'First control' : 'Second control', options, this.shown[side], (name) => {
      this.shown[side] = name;
      this.load();
    });
  }

  /** Beside mixed traffic, SUMO's human drivers are drawn as human too. */
  opened(scene, name) {
    const holder = this.scenes.find(({ key }) => key === scene.traces[name].held_by) ?? scene;
    const trace = holder.traces[name];
    const isMixed = this.scenes.some(({ traces }) => Object.keys(traces).some(inFamily('mixed')));
    return {
      ...openTrace(trace, scene, isMixed ? lookOf(name).drivers : null),
      simulated: isSimulated(name),
      road: trace.road ?? (Object.hasOwn(this.layouts, name) ? this.layouts[name] : scene),
    };
  }

  /** A scene opens still, at its busiest; the first press of Play then starts from zero. */
  open(scene) {
    this.pause();
    const opening = !this.scene;
    this.scene = scene;
    this.traces = new Map(Object.keys(scene.traces).map((name) => [name, this.opened(scene, name)]));
    const first = this.traces.get(this.shown[0]) ?? [...this.traces.values()][0];
    this.ids = first.vehicles.map((vehicle) => vehicle.id);
    if (!this.ids.includes(this.picked)) this.picked = null;
    this.time = busiestTime(first);
    this.untouched = true;
    const places = [...this.traces.values()].flatMap((trace) => trace.vehicles)
      .flatMap((vehicle) => [...vehicle.x, ...vehicle.y].map((place) => Math.abs(place) + vehicle.length));
    this.reach = Math.max(10, extent(places)?.[1] ?? 0);
    const widest = scene.crossings ? WIDEST_WITH_PEOPLE : WIDEST_OPENING;
    if (opening) this.zoom = ZOOMS.find((zoom) => this.reach / zoom < widest) ?? ZOOMS.at(-1);
    this.load();
    this.offerChoices();
  }

  load() {
    this.panes.forEach((pane, side) =>
      pane.load(this.scene, this.traces.get(this.shown[side]), this.reach / this.zoom)
    );
    this.end = Math.max(...this.panes.map((pane) => pane.trace?.end ?? 0));
    this.slider.max = this.end;
    this.show(this.time);
  }

  offerChoices() {
    const times = (factors) => factors.map((factor) => [factor, `${factor}×`]);
    const speed = choice('Speed', times([0.1, 0.25, 0.5, 1, 2, 4, 8]), this.rate, (rate) => (this.rate = rate));
    const zoom = choice('Zoom', times(ZOOMS), this.zoom, (factor) => {
      this.zoom = factor;
      this.load();
    });
    for (const label of [speed, zoom]) label.classList.add('screen-only');
    refillChoices(
      this.choices,
      choice(
        this.picker.name,
        this.scenes.map((scene) => [scene, this.picker.label(scene.key)]),
        this.scene,
        (scene) => this.open(scene),
      ),
      choice('Vehicle', [[null, 'None'], ...this.ids.map((id) => [id, id])], this.picked, (id) => this.pick(id)),
      speed,
      zoom,
    );
  }

  show(time) {
    this.time = Math.max(0, Math.min(time, this.end));
    for (const pane of this.panes) pane.show(this.time, this.picked);
    this.slider.value = this.time;
    this.slider.setAttribute('aria-valuetext', seconds(this.time));
    this.clock.textContent = seconds(this.time);
    this.printedClock.textContent = `${seconds(this.time)} after the start.`;
  }

  seek(time) {
    this.untouched = false;
    this.show(time);
  }

  pick(id) {
    this.picked = id;
    const vehicles = this.choices.querySelector('[name=Vehicle]');
    if (vehicles) vehicles.selectedIndex = this.ids.indexOf(id) + 1;
    this.show(this.time);
  }

  toggle() {
    if (this.frame !== null) return this.pause();
    if (this.untouched || this.time >= this.end) this.seek(0);
    this.button.textContent = 'Pause';
    let before = null;
    const advance = (now) => {
      const elapsed = Math.min((now - (before ?? now)) / 1000, 0.25); // a hidden tab gets no frames
      before = now;
      this.show(this.time + this.rate * elapsed);
      if (this.time >= this.end) this.pause();
      else this.frame = requestAnimationFrame(advance);
    };
    this.frame = requestAnimationFrame(advance);
  }

  pause() {
    cancelAnimationFrame(this.frame);
    this.frame = null;
    this.button.textContent = 'Play';
  }

  onKey(event, onPicture) {
    const stride = event.shiftKey ? 1 : 0.1; // s
    const ring = [null, ...this.ids];
    const pickNext = (offset) => this.pick(ring.at((ring.indexOf(this.picked) + offset) % ring.length));
    const action = {
      ' ': () => this.toggle(),
      ArrowLeft: () => this.seek(this.time - stride),
      ArrowRight: () => this.seek(this.time + stride),
      Home: () => this.seek(0),
      End: () => this.seek(this.end),
      ...(onPicture && { ArrowDown: () => pickNext(1), ArrowUp: () => pickNext(-1), Escape: () => this.pick(null) }),
    }[event.key];
    if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }
}

function omissionNote({ scenes, left_out: leftOut }, picker) {
  const what = picker.omitted ?? `${fixed(leftOut.length)} of ${fixed(leftOut.length + scenes.length)} batches`;
  return leftOut.length > 0 &&
    html(
      'div',
      { id: 'left-out' },
      aside(
        `To keep this page small, the replay leaves out ${what}. `,
        'Their plans and traces are in the results folder.',
      ),
      disclosure(
        'Which are left out',
        () => aside(`${picker.name}: `, ascending(leftOut).map(picker.label).join('; '), '.'),
      ),
    );
}

function batchReplayCaption(controls) {
  return [
    controls.length > 1 ? 'The same batch under two controls, to scale and on one clock. ' : 'To scale. ',
    controls.some(isSimulated) && 'A signal control shows its run with the median crossing time. ',
  ];
}

/** `ranked` is the controls' names, those to show first at its head. `picker` may bring its own words: see flowPage. */
export function replaySection(kept, picker, ranked) {
  const { scenes } = kept;
  const omission = omissionNote(kept, picker);
  if (!scenes.length) return omission && section('replay', 'Replay', omission);

  const controls = distinct(ranked).filter((name) => scenes.some((scene) => Object.hasOwn(scene.traces, name)));
  const replay = new Replay(
    { ...kept, scenes: [...scenes].sort((a, b) => a.key - b.key) },
    picker,
    controls,
    controls.slice(0, 2),
  );
  return section(
    'replay',
    'Replay',
    aside(
      picker.caption ?? batchReplayCaption(controls),
      html(
        'span',
        { class: 'screen-only' },
        'Pick a vehicle by clicking it, or with the up and down arrows on a picture.',
      ),
    ),
    replay.element,
    approachLegend(scenes[0]),
    peopleLegend(scenes),
    omission,
  );
}
