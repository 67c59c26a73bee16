<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <modelIdentification>
    <name>Alarms</name>
    <type>FOM</type>
    <description>A periodic alarm amid bulk traffic.</description>
  </modelIdentification>
  <interactions>
    <interactionClass>
      <name>HLAinteractionRoot</name>
      <interactionClass>
        <name>Alarm</name>
        <sharing>PublishSubscribe</sharing>
        <transportation>HLAreliable</transportation>
        <order>Receive</order>
        <parameter><name>record</name></parameter>
      </interactionClass>
      <interactionClass>
        <name>Bulk</name>
        <sharing>PublishSubscribe</sharing>
        <transportation>HLAreliable</transportation>
        <order>Receive</order>
        <parameter><name>record</name></parameter>
      </interactionClass>
    </interactionClass>
  </interactions>
</objectModel>
