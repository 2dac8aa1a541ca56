// What the figures rest on, in words, from the resolved scenario that the results carry.

/** Every value of the scenario under its dotted key. Lists stay whole. */
function scenarioEntries(table, prefix = '') {
  return Object.entries(table).flatMap((
    [key, value],
  ) => (value && typeof value === 'object' && !Array.isArray(value)
    ? scenarioEntries(value, `${prefix}${key}.`)
    : [[prefix + key, value]])
  );
}

/** `said(key, unit)` words a setting, or gives its range where a sweep varies it; null if the scenario lacks it. */
function settingsOf({ scenario, axes = [] }) {
  const values = new Map(scenarioEntries(scenario));
  return (key, unit) => {
    const varied = axes.find((axis) => [axis.key, ...(axis.tied_keys ?? [])].includes(key));
    if (varied) return withUnit(endsOf(ascending(varied.values)).map((end) => setting(end)).join(' to '), unit);
    return values.has(key) ? setting(values.get(key), unit) : null;
  };
}

/** A template whose text is dropped if any of its values is missing. */
const known = (words, ...values) => (values.includes(null) ? '' : String.raw({ raw: words }, ...values));

function typeAssumption(name, said) {
  const of = (key, unit) => said(`types.${name}.${key}`, unit);
  const lateral = of('max_lateral_acceleration') === 'inf'
    ? 'Lateral acceleration is not limited.'
    : known`The limit on lateral acceleration is ${of('max_lateral_acceleration', 'm/s²')}.`;
  return [
    `Vehicle type “${name}”.`,
    known`${of('length', 'm')} by ${of('width', 'm')}, top speed ${of('max_speed', 'm/s')}, acceleration ${
      of('max_acceleration', 'm/s²')
    }, braking ${of('max_deceleration', 'm/s²')}. ` + lateral,
  ];
}

function scenarioAssumptions(results) {
  const { scenario } = results;
  const said = settingsOf(results);
  const obstacles = scenario.obstacles?.length
    ? ` ${capitalised(counted(scenario.obstacles.length, 'obstacle'))} on the road.`
    : '';
  const lanes = said('intersection.lanes');
  const batch = known`Vehicles start ${said('batch.nearest_start')} to ${
    said('batch.farthest_start', 'm')
  } from the centre at ${said('batch.speed', 'm/s')}, and drive ${
    said('batch.journey_length', 'm')
  }. The shares turning left and right are ${said('batch.left_share')} and ${said('batch.right_share')}.`;
  const first = scenario.batch?.first_journey > 0
    ? ` The first goes straight on for ${said('batch.first_journey', 'm')}, and so sets a floor on every crossing time.`
    : '';
  return [
    [
      'Road.',
      known`Arms of ${said('intersection.arm_length', 'm')}, with ${lanes} ${lanes === '1' ? 'lane' : 'lanes'} of ${
        said('intersection.lane_width', 'm')
      } each way.` + obstacles,
    ],
    ...Object.keys(scenario.types ?? {}).map((name) => typeAssumption(name, said)),
    ['Batch.', batch + first || 'Starts, speeds and goals are as the scenario lists them.'],
  ];
}

function laneFreeAssumptions(said, rejected) {
  return [
    [
      'A verified plan is a lower bound.',
      rejected
        ? 'This one was rejected, so its figures show nothing about capacity.'
        : 'Every lane-free figure comes from a plan that the verifier passed. ' +
          'A faster plan may exist, and finding none does not prove that none does.',
    ],
    [
      'Lane-free driving is ideal.',
      'One coordinator steers every vehicle without error or delay, over the whole road. ' +
      known`Bodies keep ${said('safety.vehicle_margin', 'm')} apart, and ${
        said('safety.road_margin', 'm')
      } from kerbs.`,
    ],
  ];
}

const RESERVATION_ASSUMPTION = [
  'Reservation keeps to lanes.',
  'Automated vehicles book the whole junction, or only the places where their paths meet, with no signal. ' +
  'They have the limits and margins of lane-free ones, and the same verifier passed their plans.',
];

function signalAssumption(said) {
  return [
    'Signals are simulated in SUMO.',
    known`Figures are over ${said('signals.replications')} seeded runs, and waiting to enter counts. ` +
    known`Yellow is ${said('signals.yellow', 's')}, all-red ${said('signals.all_red', 's')} and the least green ${
      said('signals.min_green', 's')
    }. ` +
    known`Human drivers keep ${said('drivers.human.time_gap', 's')} to the vehicle ahead, automated ones ${
      said('drivers.automated.time_gap', 's')
    }.`,
  ];
}

/** The commonest notes of a sweep's points, each said once. */
function pointNotes({ points = [] }) {
  const counts = new Map();
  for (const { notes } of points) {
    for (const note of distinct((notes ?? []).map((text) => text.replace(/^N = \d+: /, '')))) {
      counts.set(note, (counts.get(note) ?? 0) + 1);
    }
  }
  const shown = [...counts].sort((a, b) => b[1] - a[1]).slice(0, 5);
  const rest = counts.size - shown.length;
  return [...shown.map(([note, count]) => [`At ${fixed(count)} of ${counted(points.length, 'point')}.`, note]), [
    'More.',
    rest > 0 && `The table of every point has ${counted(rest, 'other note')}.`,
  ]];
}

/** `controls` are the names of those in the results. */
function assumptionsSection(results, controls) {
  const said = settingsOf(results);
  const items = [
    [
      'A batch is not a sustained flow.',
      'Throughput is 3600 N/T for N vehicles that cross in T seconds. ' +
      'It depends on how the batch is laid out, and is not what the junction could carry for an hour.',
    ],
    ...(controls.includes(LANE_FREE) ? laneFreeAssumptions(said, results.ok === false) : []),
    ...(controls.some((name) => RESERVING.includes(name)) ? [RESERVATION_ASSUMPTION] : []),
    ...(controls.some(isSimulated) ? [signalAssumption(said)] : []),
    ...scenarioAssumptions(results),
    ...(results.notes ?? []).map((note) => ['Note.', note]),
    ...pointNotes(results),
  ];
  return callout(
    'assumptions',
    'What these figures assume',
    items.filter(([, text]) => text).map(([lead, text]) => [html('b', {}, lead), ' ', text]),
  );
}

function scenarioDisclosure({ scenario }) {
  const rows = scenarioEntries(scenario).flatMap((
    [key, value],
  ) => (Array.isArray(value) && value.length ? value.map((item, k) => [`${key}[${k}]`, item]) : [[key, value]]));
  return disclosure('The resolved scenario', () =>
    table([
      { title: 'Key', cell: ([key]) => key },
      {
        title: 'Value',
        style: 'text',
        cell: ([, value]) => (typeof value === 'string' ? value : JSON.stringify(value)),
      },
    ], rows));
}
