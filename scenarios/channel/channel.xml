<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <objects>
    <objectClass>
      <name>HLAobjectRoot</name>
      <objectClass>
        <name>Ship</name>
        <attribute>
          <name>position</name>
          <dataType>HLAinteger32BE</dataType>
          <dimensions><dimension>km</dimension></dimensions>
          <transportation>HLAreliable</transportation>
          <order>TimeStamp</order>
        </attribute>
      </objectClass>
    </objectClass>
  </objects>
  <dimensions>
    <dimension><name>km</name><upperBound>100</upperBound></dimension>
  </dimensions>
</objectModel>
