<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:id="L-1">
  <teiHeader>
    <fileDesc><titleStmt><title>Ida Lang an Max Kurz</title></titleStmt></fileDesc>
    <profileDesc>
      <correspDesc key="7">
        <correspAction type="sent">
          <persName ref="register.xml#p1">Ida Lang</persName><placeName>Bonn</placeName><date when-iso="1921-03-04"/>
        </correspAction>
        <correspAction type="received"><persName key="p2">Max Kurz</persName></correspAction>
      </correspDesc>
    </profileDesc>
  </teiHeader>
  <text><body><div>
    <opener><dateline>Bonn</dateline><salute>Lieber <persName ref="#p2">Max</persName>,</salute></opener>
    <p>die <subst><del>alte</del> <add>neue</add></subst> Woh-<lb break="no"/>
      nung<note>In der <persName ref="#p9">Weber</persName>straße.</note> ist<lb/><choice>
      <corr>schön</corr><sic>schöhn</sic></choice>, sagt <fw>2</fw><rs type="person" ref="#p3">Eva Roth</rs> <gap/>.</p>
  </div></body></text>
</TEI>
