<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <objects>
    <objectClass>
      <name>HLAobjectRoot</name>
      <objectClass>
        <name>Truck</name>
        <attribute>
          <name>position</name>
          <dimensions><dimension>X</dimension><dimension>Y</dimension></dimensions>
          <transportation>HLAbestEffort</transportation>
          <order>Receive</order>
        </attribute>
        <attribute>
          <name>fuel</name>
          <dimensions><dimension>X</dimension><dimension>Y</dimension></dimensions>
          <transportation>HLAbestEffort</transportation>
          <order>Receive</order>
        </attribute>
      </objectClass>
    </objectClass>
  </objects>
  <dimensions>
    <dimension><name>X</name><upperBound>400</upperBound></dimension>
    <dimension><name>Y</name><upperBound>100</upperBound></dimension>
  </dimensions>
</objectModel>
