// Links the Vega modules that the build embeds, as Vega's own bundle would.

const { vegaSources } = globalThis;
const vegaModules = new Map();

export function vegaModule(name) {
  if (!vegaModules.has(name)) {
    const exports = {};
    vegaModules.set(name, exports);
    vegaSources[name === 'vega-selections' ? 'vega-selection' : name](exports, { exports }, vegaModule);
  }
  return vegaModules.get(name);
}

Object.assign(
  vegaModule('vega-dataflow').transforms,
  ...['vega-transforms', 'vega-view-transforms', 'vega-encode'].map(vegaModule),
);

/** Expressions are interpreted, because the page's security policy forbids eval. */
export function vegaView(spec, options) {
  const { View } = vegaModule('vega-view');
  const expr = vegaModule('vega-interpreter').expressionInterpreter;
  return new View(vegaModule('vega-parser').parse(spec, null, { ast: true }), { expr, ...options });
}
