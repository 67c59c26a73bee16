<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <objects>
    <objectClass>
      <name>HLAobjectRoot</name>
      <objectClass>
        <name>Vehicle</name>
        <attribute>
          <name>position</name>
          <dimensions><dimension>X</dimension><dimension>Y</dimension></dimensions>
          <order>TimeStamp</order>
        </attribute>
      </objectClass>
    </objectClass>
  </objects>
  <dimensions>
    <dimension><name>Y</name><upperBound>64000</upperBound></dimension>
    <dimension><name>X</name><upperBound>64000</upperBound></dimension>
  </dimensions>
</objectModel>
