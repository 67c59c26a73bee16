<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <modelIdentification>
    <name>Entities</name>
    <type>FOM</type>
    <description>Dead-reckoned entities, mostly at rest.</description>
  </modelIdentification>
  <objects>
    <objectClass>
      <name>HLAobjectRoot</name>
      <objectClass>
        <name>Entity</name>
        <sharing>PublishSubscribe</sharing>
        <attribute>
          <name>state</name>
          <transportation>HLAbestEffort</transportation>
          <order>Receive</order>
        </attribute>
      </objectClass>
    </objectClass>
  </objects>
</objectModel>
