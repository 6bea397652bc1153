<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <teiHeader><fileDesc><titleStmt><title>Personen</title></titleStmt></fileDesc></teiHeader>
  <text><body><listPerson>
    <person xml:id="p1">
      <persName><surname>Lang</surname><forename>Ida</forename></persName>
      <persName type="birth"><surname>Weiß</surname></persName>
      <birth when="1884-03-04"><placeName>Köln</placeName></birth><death>um 1961</death>
      <idno type="GND">100000001</idno><note>Lehrerin</note>
    </person>
    <person xml:id="p2"><persName>Kurz, Max</persName><occupation>Bäcker</occupation></person>
    <org xml:id="o1"><orgName>Roth und Söhne</orgName></org>
  </listPerson></body></text>
</TEI>
