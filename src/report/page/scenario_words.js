// The road, the vehicles and the traffic of a resolved scenario, as assumptions.

import { known, settingsOf } from './assumptions.js';
import { amount, capitalised, counted, fixed, flow, listed, setting } from './format.js';

function typeAssumption(name, said) {
  const of = (key, unit) => said(`types.${name}.${key}`, unit);
  const limit = (
    key,
    quantity,
    unit,
  ) => (of(key) === 'inf'
    ? ` ${capitalised(quantity)} is not limited.`
    : known` The limit on ${quantity} is ${of(key, unit)}.`);
  return [
    `Vehicle type “${name}”.`,
    known`${of('length', 'm')} by ${of('width', 'm')}, top speed ${of('max_speed', 'm/s')}, acceleration ${
      of('max_acceleration', 'm/s²')
    }, braking ${of('max_deceleration', 'm/s²')}.` +
    limit('max_lateral_acceleration', 'lateral acceleration', 'm/s²') + limit('max_jerk', 'jerk', 'm/s³'),
  ];
}

function legWords(name, leg, said) {
  const of = (key, unit) => said(`legs.${name}.${key}`, unit)?.replace(/(\.\d\d)\d+/g, '$1') ?? null;
  const median = of('median') === '0' ? '' : known`, a median of ${of('median', 'm')}`;
  const limit = Number.isFinite(leg?.speed_limit) ? `, limit ${amount(leg.speed_limit, 1, 'm/s')}` : '';
  return known`${leg?.street ? `${name} (${leg.street})` : name}: ${of('length', 'm')} long, with ${
    of('lanes_in')
  } in and ${of('lanes_out')} out on lanes of ${of('lane_width', 'm')}${median}${limit}. `;
}

function roadAssumption(scenario, said) {
  const legs = Object.entries(scenario.legs ?? {});
  const lanes = said('intersection.lanes');
  const shape = legs.length
    ? `${legs.length} legs. ${legs.map(([name, leg]) => legWords(name, leg, said)).join('')}`
    : known`Arms of ${said('intersection.arm_length', 'm')}, with ${lanes} ${lanes === '1' ? 'lane' : 'lanes'} of ${
      said('intersection.lane_width', 'm')
    } each way. `;
  const banned = scenario.intersection?.banned;
  return [
    'Road.',
    [
      shape,
      scenario.intersection?.left_hand === true && 'Traffic keeps left. ',
      Array.isArray(banned) && banned.length > 0 && `Banned: ${listed(banned.map(String))}. `,
      scenario.obstacles?.length > 0 && `${capitalised(counted(scenario.obstacles.length, 'obstacle'))} on the road.`,
    ].filter(Boolean).join('').trim(),
  ];
}

function batchAssumption(scenario, said) {
  const batch = known`Vehicles start ${said('batch.nearest_start')} to ${
    said('batch.farthest_start', 'm')
  } from the centre at ${said('batch.speed', 'm/s')}, and drive ${
    said('batch.journey_length', 'm')
  }. The shares turning left and right are ${said('batch.left_share')} and ${said('batch.right_share')}.`;
  const first = scenario.batch?.first_journey > 0
    ? ` The first goes straight on for ${said('batch.first_journey', 'm')}, and so sets a floor on every crossing time.`
    : '';
  return ['Batch.', batch + first || 'Starts, speeds and goals are as the scenario lists them.'];
}

function demandAssumption({ scenario: { demand = {} }, volume }, said) {
  const shares = Object.keys(demand.movements ?? {}).length
    ? ', by movement as the scenario lists it. '
    : known`. On a leg that has every turn, ${said('demand.left_share')} go left and ${
      said('demand.right_share')
    } right. `;
  const mix = Object.entries(demand.mix ?? {}).map(([name, share]) => `${setting(share)} “${name}”`);
  return [
    'Demand.',
    [
      `${volume == null ? 'There are' : `${flow(volume)} of`} ${
        demand.random_arrivals === false ? 'evenly spaced' : 'random'
      } arrivals${shares}`,
      demand.peak_hour_factor < 1 &&
      `That is the hour’s volume over a peak hour factor of ${fixed(demand.peak_hour_factor, 2)}. `,
      mix.length > 0 && `Shares by type are ${listed(mix)}, and cars make up the rest. `,
      known`The speed limit is ${said('demand.speed', 'm/s')} under every control.`,
    ].filter(Boolean).join(''),
  ];
}

export function scenarioAssumptions(results) {
  const { scenario } = results;
  const said = settingsOf(results);
  const traffic = (results.study ?? results.kind) === 'flow'
    ? demandAssumption(results, said)
    : batchAssumption(scenario, said);
  return [
    roadAssumption(scenario, said),
    ...Object.keys(scenario.types ?? {}).map((name) => typeAssumption(name, said)),
    ...(results.flow ? [] : [traffic]),
  ];
}
