// The page of a flow study.

function movementTable(control) {
  const critical = new Set(control.critical_movements);
  const starred = critical.size < control.movements.length;
  const name = (row) => row.movement + (starred && critical.has(row.movement) ? '*' : '');
  const columns = [
    { title: 'Movement', cell: (row) => (row.from == null ? html('b', {}, 'Junction') : name(row)) },
    { title: 'Legs', style: 'text', cell: (row) => row.from && `${row.from}\u00a0→\u00a0${row.to}` },
    { title: 'Volume (veh/h)', cell: (row) => fixed(row.volume) },
    { title: 'Capacity (veh/h)', cell: (row) => fixed(row.capacity) },
    { title: 'v/c', cell: (row) => fixed(row.volume_to_capacity, 2) },
    { title: 'Mean delay (s)', cell: (row) => delayText(row) },
    { title: '95th-percentile delay (s)', cell: (row) => delayText(row, 'delay_95') },
    { title: 'Level of service', cell: (row) => row.level_of_service },
    { title: '95th-percentile queue (veh)', cell: (row) => fixed(row.queue_95) },
    { title: 'Saturation flow (veh/h/lane)', cell: (row) => fixed(row.saturation_flow) },
    { title: 'Manual’s capacity (veh/h)', cell: (row) => fixed(row.manual_capacity) },
    { title: 'Manual’s delay (s)', cell: (row) => fixed(row.manual_delay, 1) },
  ];
  const has = (key) => control.movements.some((row) => row[key] != null);
  return [
    filledTable(columns, [...control.movements, control.overall], { class: 'dense' }),
    aside(
      has('capacity') &&
        'A movement’s capacity is the most that it is served as all demand is raised until its own queue grows. ',
      starred && critical.size > 0 && '* marks those whose queues grow first, and so set the junction’s. ',
      has('saturation_flow') &&
        'The capacity manual’s formula applies only to a movement that has its lanes to itself and never gives way' +
          (has('manual_capacity') ? '.' : ', and here none does.'),
    ),
  ];
}

function movementSection({ controls, volume }) {
  const measured = controls.filter((control) => control.overall);
  if (!measured.length) return null;
  const body = html('div', {}, movementTable(measured[0]));
  const options = measured.map((control) => [control, lookOf(control.name).label]);
  const menus = choice('Control', options, measured[0], (control) => refill(body, movementTable(control)));
  return section('movements', `Each movement at ${flow(volume)}`, html('div', { class: 'choices' }, menus), body);
}

function timingSection({ timing }) {
  const milliseconds = (key) => (row) => fixed(1000 * row[key], 1);
  const columns = [
    { title: 'Control', cell: (row) => lookOf(row.control).label },
    { title: 'Offered (veh/h)', cell: (row) => fixed(row.offered) },
    { title: 'Times real time', cell: (row) => fixed(row.real_time_factor, 1) },
    { title: 'Median latency (ms)', cell: milliseconds('median_latency') },
    { title: '99th percentile (ms)', cell: milliseconds('latency_99') },
    { title: 'Worst (ms)', cell: milliseconds('worst_latency') },
  ];
  return timing.length > 0 &&
    section(
      'timing',
      'Planning speed',
      aside(
        'Wall time on the machine that ran the study, which several runs shared. ',
        'Speed includes verification, and latency is the time to re-plan at one instant.',
      ),
      table(columns, timing, { class: 'dense' }),
    );
}

function flowPage(results, replay) {
  const { controls } = results;
  const names = controls.map((control) => control.name);
  const picker = {
    name: 'Demand',
    label: (key) => (key === 0 ? `As given, ${flow(results.volume)}` : 'Just above each control’s capacity'),
    key: 1,
    omitted: 'some runs',
    caption: 'A minute after the warm-up, to scale. At the given demand every control has the same arrivals. ' +
      'Vehicles that wait beyond the ends of the legs are not drawn. ',
  };
  return [
    html('h1', {}, flowHeadline(results)),
    flowAnswerTable(results),
    flowAnswerNote(results),
    stepsSection(results),
    flowCharts(results),
    movementSection(results),
    assumptionsSection(results, names),
    replaySection(replay, picker, [LANE_FREE, bestSignal(controls)?.name, ...names.filter(isSignal), ...names]),
    timingSection(results),
    html('section', { class: 'screen-only' }, scenarioDisclosure(results)),
  ];
}
