<routes>
  <vType id="bus" vClass="bus"/>
  <route id="r" edges="east_in south_out"/>
  <routeDistribution id="d"><route refId="r" probability="2"/></routeDistribution>
  <vehicle id="a" depart="0:00:05" route="d" type="bus"/>
  <trip id="b" depart="9" from="south_in" to="east_far_out" via="east_out"/>
  <flow id="c" begin="0" end="3600" vehsPerHour="100" route="r"/>
  <flow id="e" begin="0" number="20" period="exp(0.1)" from="east_far_in" to="south_out"/>
</routes>
