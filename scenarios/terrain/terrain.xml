<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <modelIdentification>
    <name>Terrain</name>
    <type>FOM</type>
    <description>The dimensions of the island's map. The object managers bring the classes.</description>
  </modelIdentification>
  <dimensions>
    <dimension>
      <name>X</name>
      <dataType>HLAinteger32BE</dataType>
      <upperBound>1200</upperBound>
      <value>Excluded</value>
    </dimension>
    <dimension>
      <name>Y</name>
      <dataType>HLAinteger32BE</dataType>
      <upperBound>1000</upperBound>
      <value>Excluded</value>
    </dimension>
  </dimensions>
</objectModel>
