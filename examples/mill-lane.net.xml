<?xml version="1.0" encoding="UTF-8"?>

<!-- An invented T junction, built with netconvert. docs/import.md walks through it. -->
<net version="1.9" junctionCornerDetail="5" limitTurnSpeed="5.50">

    <location netOffset="0.00,0.00" convBoundary="-120.00,-100.00,130.00,9.00" origBoundary="-120.00,-100.00,130.00,9.00" projParameter="!"/>

    <edge id="east_far_in" from="east" to="bay" name="High Street" priority="2">
        <lane id="east_far_in_0" index="0" allow="pedestrian" speed="13.89" length="85.21" width="2.00" shape="129.68,13.49 48.68,7.77"/>
        <lane id="east_far_in_1" index="1" disallow="pedestrian" speed="13.89" length="85.21" width="3.50" shape="129.88,10.75 48.87,5.03"/>
    </edge>
    <edge id="east_far_out" from="bay" to="east" name="High Street" priority="2">
        <lane id="east_far_out_0" index="0" allow="pedestrian" speed="13.89" length="85.21" width="2.00" shape="49.31,-1.21 130.32,4.51"/>
        <lane id="east_far_out_1" index="1" disallow="pedestrian" speed="13.89" length="85.21" width="3.50" shape="49.12,1.54 130.12,7.25"/>
    </edge>
    <edge id="east_in" from="bay" to="mill" name="High Street" priority="2">
        <lane id="east_in_0" index="0" allow="pedestrian" speed="13.89" length="45.10" width="2.00" shape="40.48,10.72 12.95,8.88"/>
        <lane id="east_in_1" index="1" disallow="pedestrian" speed="13.89" length="45.10" width="3.50" shape="40.66,7.97 13.14,6.14"/>
        <lane id="east_in_2" index="2" disallow="pedestrian" speed="13.89" length="45.10" width="3.50" shape="40.89,4.48 13.37,2.65"/>
    </edge>
    <edge id="east_out" from="mill" to="bay" name="High Street" priority="2">
        <lane id="east_out_0" index="0" allow="pedestrian" speed="13.89" length="45.10" width="2.00" shape="13.79,-3.59 41.31,-1.76"/>
        <lane id="east_out_1" index="1" disallow="pedestrian" speed="13.89" length="45.10" width="3.50" shape="13.60,-0.85 41.13,0.99"/>
    </edge>
    <edge id="south_in" from="south" to="mill" name="Mill Lane" priority="1">
        <lane id="south_in_0" index="0" allow="pedestrian" speed="11.11" length="103.85" width="2.00" shape="32.09,-98.85 7.79,-12.06"/>
        <lane id="south_in_1" index="1" disallow="pedestrian" speed="11.11" length="103.85" width="3.25" shape="29.56,-99.56 5.26,-12.77"/>
    </edge>
    <edge id="south_out" from="mill" to="south" name="Mill Lane" priority="1">
        <lane id="south_out_0" index="0" allow="pedestrian" speed="11.11" length="103.85" width="2.00" shape="-0.39,-14.36 23.91,-101.15"/>
        <lane id="south_out_1" index="1" disallow="pedestrian" speed="11.11" length="103.85" width="3.25" shape="2.13,-13.65 26.44,-100.44"/>
    </edge>
    <edge id="west_in" from="west" to="mill" name="High Street" priority="2">
        <lane id="west_in_0" index="0" allow="pedestrian" speed="13.89" length="120.27" width="2.00" shape="-119.70,-12.49 -10.89,-5.24"/>
        <lane id="west_in_1" index="1" disallow="pedestrian" speed="13.89" length="120.27" width="3.50" shape="-119.88,-9.75 -11.07,-2.49"/>
    </edge>
    <edge id="west_out" from="mill" to="west" name="High Street" priority="2">
        <lane id="west_out_0" index="0" allow="pedestrian" speed="13.89" length="120.27" width="2.00" shape="-11.49,3.74 -120.30,-3.51"/>
        <lane id="west_out_1" index="1" disallow="pedestrian" speed="13.89" length="120.27" width="3.50" shape="-11.30,1.00 -120.12,-6.25"/>
    </edge>

    <tlLogic id="mill" type="static" programID="0" offset="0">
        <phase duration="38" state="GgrrGG"/>
        <phase duration="3"  state="ygrryy"/>
        <phase duration="6"  state="GGrrrr"/>
        <phase duration="3"  state="yyrrrr"/>
        <phase duration="37" state="rrGGGr"/>
        <phase duration="3"  state="rryyyr"/>
    </tlLogic>

    <junction id="bay" type="priority" x="45.00" y="3.00" incLanes="east_far_in_0 east_far_in_1 east_out_0 east_out_1" intLanes="" shape="48.61,8.77 49.38,-2.20 41.38,-2.75 40.41,11.71 43.50,11.01 45.52,9.46 46.79,8.90">
        <request index="0" response="000" foes="000"/>
        <request index="1" response="000" foes="000"/>
        <request index="2" response="000" foes="000"/>
    </junction>
    <junction id="east" type="dead_end" x="130.00" y="9.00" incLanes="east_far_out_0 east_far_out_1" intLanes="" shape="130.00,9.00 130.39,3.51 130.00,9.00"/>
    <junction id="mill" type="traffic_light" x="0.00" y="0.00" incLanes="east_in_0 east_in_1 east_in_2 south_in_0 south_in_1 west_in_0 west_in_1" intLanes="" shape="12.89,9.88 13.85,-4.59 11.77,-4.92 10.18,-5.60 9.09,-6.62 8.48,-8.00 8.37,-9.72 8.75,-11.80 -1.36,-14.63 -2.31,-11.93 -3.51,-9.76 -4.96,-8.10 -6.67,-6.96 -8.62,-6.34 -10.82,-6.23 -11.55,4.74 -6.28,5.35 -2.45,6.26 3.78,8.36 7.62,9.27" radius="7.00">
        <request index="0" response="000000" foes="001000"/>
        <request index="1" response="110000" foes="111000"/>
        <request index="2" response="100000" foes="100000"/>
        <request index="3" response="100011" foes="100011"/>
        <request index="4" response="000000" foes="000010"/>
        <request index="5" response="000000" foes="001110"/>
    </junction>
    <junction id="south" type="dead_end" x="28.00" y="-100.00" incLanes="south_out_0 south_out_1" intLanes="" shape="28.00,-100.00 22.94,-101.42 28.00,-100.00"/>
    <junction id="west" type="dead_end" x="-120.00" y="-8.00" incLanes="west_out_0 west_out_1" intLanes="" shape="-120.00,-8.00 -120.37,-2.51 -120.00,-8.00"/>

    <connection from="east_far_in" to="east_in" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from="east_far_in" to="east_in" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from="east_in" to="west_out" fromLane="1" toLane="1" tl="mill" linkIndex="0" dir="s" state="O"/>
    <connection from="east_in" to="south_out" fromLane="2" toLane="1" tl="mill" linkIndex="1" dir="l" state="o"/>
    <connection from="east_out" to="east_far_out" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from="south_in" to="east_out" fromLane="1" toLane="1" tl="mill" linkIndex="2" dir="r" state="o"/>
    <connection from="south_in" to="west_out" fromLane="1" toLane="1" tl="mill" linkIndex="3" dir="l" state="o"/>
    <connection from="west_in" to="south_out" fromLane="1" toLane="1" tl="mill" linkIndex="4" dir="r" state="O"/>
    <connection from="west_in" to="east_out" fromLane="1" toLane="1" tl="mill" linkIndex="5" dir="s" state="O"/>

</net>
