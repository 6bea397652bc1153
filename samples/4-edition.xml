<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <teiHeader>
    <fileDesc>
      <titleStmt><title>Briefe der Leonore Vahlsing</title></titleStmt>
      <publicationStmt><idno type="url">https://example.org/vahlsing</idno></publicationStmt>
      <sourceDesc><bibl xml:id="band1" type="print">Leonore Vahlsing: Briefe, Band 1</bibl></sourceDesc>
    </fileDesc>
    <profileDesc>
      <correspDesc key="1" source="#band1">
        <correspAction type="sent">
          <persName ref="https://example.org/persons/leonore">Leonore Vahlsing</persName>
          <placeName>Lüneburg</placeName>
          <date when="1887-05-14"/>
        </correspAction>
        <correspAction type="received"><persName>Otto Quellmann</persName></correspAction>
      </correspDesc>
      <correspDesc key="2" source="#band1">
        <correspAction type="sent">
          <persName ref="https://example.org/persons/leonore">Vahlsing, Leonore</persName>
          <persName ref="https://example.org/persons/justus">Justus Vahlsing</persName>
          <date notBefore="1888-01" notAfter="1888-03">Anfang 1888</date>
        </correspAction>
        <correspAction type="received"><orgName>Weberei Tannhoff</orgName></correspAction>
      </correspDesc>
    </profileDesc>
  </teiHeader>
  <text><body><p/></body></text>
</TEI>
