<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <modelIdentification>
    <name>Two tanks</name>
    <type>FOM</type>
    <description>Tanks on a road 100 km long.</description>
  </modelIdentification>
  <objects>
    <objectClass>
      <name>HLAobjectRoot</name>
      <objectClass>
        <name>Tank</name>
        <sharing>PublishSubscribe</sharing>
        <attribute>
          <name>kilometre</name>
          <dataType>HLAinteger32BE</dataType>
          <sharing>PublishSubscribe</sharing>
          <dimensions>
            <dimension>road</dimension>
          </dimensions>
          <transportation>HLAreliable</transportation>
          <order>TimeStamp</order>
        </attribute>
      </objectClass>
    </objectClass>
  </objects>
  <dimensions>
    <dimension>
      <name>road</name>
      <dataType>HLAinteger32BE</dataType>
      <upperBound>100</upperBound>
      <value>Excluded</value>
    </dimension>
  </dimensions>
</objectModel>
