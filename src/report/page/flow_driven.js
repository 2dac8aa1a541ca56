// How the vehicles really drove: their errors against the plan, their comfort, and what a breakdown does.

import { controlHeading, isSimulated } from './controls.js';
import { aside, section, small, table } from './dom.js';
import { fixed } from './format.js';
import { flagged } from './mishaps.js';

const spreadCell = (values, digits) =>
  values && [
    fixed(values.median, digits),
    small(`${fixed(values.percentile_95, digits)} · ${fixed(values.most, digits)}`),
  ];
const SPREAD_NOTE = 'Each such cell has the median, and under it the 95th percentile and the greatest.';
const controlColumn = { title: 'Control', cell: ({ name }) => controlHeading(name) };

export function drivenSection({ controls }) {
  const driven = controls.filter((control) => control.tracking);
  const columns = [
    controlColumn,
    { title: 'Vehicles', cell: ({ tracking }) => fixed(tracking.vehicles) },
    { title: 'Contacts', cell: (control) => flagged(fixed(control.contacts), control) },
    { title: 'Kerb strikes', cell: ({ tracking }) => fixed(tracking.kerb_strikes) },
    { title: 'Least gap (m)', cell: ({ tracking }) => fixed(tracking.least_gap, 2) },
    { title: 'Error along (m)', cell: ({ tracking }) => spreadCell(tracking.error_along, 2) },
    { title: 'Error across (m)', cell: ({ tracking }) => spreadCell(tracking.error_across, 2) },
  ];
  return driven.length > 0 &&
    section(
      'driven',
      'As it was driven',
      aside(`Over all runs. An error is each vehicle’s worst distance from its plan. ${SPREAD_NOTE}`),
      table(columns, driven),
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
