// How the vehicles really drove: their gaps and errors, their comfort, and what a breakdown does.

import { hasErrors } from './assumptions.js';
import { controlHeading, isSimulated } from './controls.js';
import { aside, filledTable, section, small, table } from './dom.js';
import { fixed } from './format.js';
import { flagged } from './mishaps.js';

const spreadCell = (values, digits) =>
  values && [
    fixed(values.median, digits),
    small(`${fixed(values.percentile_95, digits)} · ${fixed(values.most, digits)}`),
  ];
const SPREAD_NOTE = 'Each such cell has the median, and under it the 95th percentile and the greatest.';
const controlColumn = { title: 'Control', cell: ({ name }) => controlHeading(name) };

export const CLOSENESS_COLUMNS = [
  { title: 'Least gap to a pedestrian (m)', cell: ({ tracking }) => fixed(tracking?.least_pedestrian_gap, 2) },
  { title: 'Least time to collision (s)', cell: ({ tracking }) => fixed(tracking?.least_time_to_collision, 2) },
];

export function drivenSection(results) {
  const driven = results.controls.filter((control) => control.tracking);
  const withErrors = hasErrors(results);
  const count = (key) => ({ tracking }) => (tracking[key] > 0 ? fixed(tracking[key]) : null);
  const error =
    (key) => ({ name, tracking }) => (withErrors && !isSimulated(name) ? spreadCell(tracking[key], 2) : null);
  const strikes = (
    { name, tracking },
  ) => (isSimulated(name) && !tracking.kerb_strikes ? null : fixed(tracking.kerb_strikes));
  const columns = [
    controlColumn,
    { title: 'Vehicles', cell: ({ tracking }) => fixed(tracking.vehicles) },
    { title: 'With human drivers', cell: count('human_drivers') },
    { title: 'Pedestrians', cell: count('pedestrians') },
    { title: 'Contacts', cell: (control) => flagged(fixed(control.contacts), control) },
    { title: 'Kerb strikes', cell: strikes },
    { title: 'Least gap (m)', cell: ({ tracking }) => fixed(tracking.least_gap, 2) },
    ...CLOSENESS_COLUMNS,
    { title: 'Error along (m)', cell: error('error_along') },
    { title: 'Error across (m)', cell: error('error_across') },
  ];
  return driven.length > 0 &&
    section(
      'driven',
      'As it was driven',
      aside(
        'Over all runs. ',
        driven.some(({ tracking }) => tracking.pedestrians > 0 || tracking.human_drivers > 0) &&
          'Time to collision is between an automated vehicle and a pedestrian or a human driver, if both kept their velocities; none is shown above 10 s. ',
        withErrors && `An error is each vehicle’s worst distance from its plan. ${SPREAD_NOTE}`,
      ),
      filledTable(columns, driven),
    );
}

export function rideSection({ controls }) {
  const ridden = controls.filter((control) => control.ride);
  const columns = [
    controlColumn,
    { title: 'Acceleration (m/s²)', cell: ({ ride }) => spreadCell(ride.acceleration, 1) },
    { title: 'Lateral (m/s²)', cell: ({ ride }) => spreadCell(ride.lateral_acceleration, 1) },
    { title: 'Jerk (m/s³)', cell: ({ ride }) => spreadCell(ride.jerk, 1) },
    { title: 'Stops', cell: ({ ride }) => fixed(ride.stops, 2) },
    { title: 'Energy (kJ)', cell: ({ ride }) => fixed(ride.energy) },
  ];
  return ridden.length > 0 &&
    section(
      'ride',
      'Comfort and energy',
      aside(
        `For each vehicle at the given demand, between the legs’ far ends. The first three are its peaks. ${SPREAD_NOTE}`,
        ridden.some(({ name }) => isSimulated(name)) &&
          ' SUMO does not model steering or limit jerk, so its lateral and jerk figures describe the simulator, not drivers.',
      ),
      table(columns, ridden),
    );
}

export function breakdownSection({ controls }) {
  const rows = controls.flatMap(({ name, breakdowns }) => (breakdowns ?? []).map((row) => ({ ...row, name })));
  const columns = [
    controlColumn,
    { title: 'Offered (veh/h)', cell: (row) => fixed(row.offered) },
    { title: 'End in contact', cell: (row) => `${fixed(row.with_contact)} of ${fixed(row.events)}` },
    { title: 'Speed of impact (m/s)', cell: (row) => spreadCell(row.impact_speed, 1) },
    { title: 'Time to recover (s)', cell: (row) => spreadCell(row.recovery_time, 1) },
  ];
  return rows.length > 0 &&
    section(
      'breakdowns',
      'When a vehicle breaks down',
      aside(`One vehicle brakes to a stop, unplanned, and the others react after the message delay. ${SPREAD_NOTE}`),
      table(columns, rows),
    );
}
