<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <teiHeader>
    <fileDesc>
      <titleStmt>
        <title>A true relation of a voyage (pastiche)</title>
      </titleStmt>
      <publicationStmt>
        <p>Written for Olim as a demonstration. It is not a historical source.</p>
      </publicationStmt>
      <sourceDesc>
        <bibl>In the manner of a book printed in <date when="1614">1614</date>.</bibl>
      </sourceDesc>
    </fileDesc>
  </teiHeader>
  <text xml:lang="en">
    <body>
      <pb n="1"/>
      <head>A true Relation of a Voyage to the Southerne Ilands</head>
      <p>The ſeuenth of Aprill wee ſet ſaile with three ſhippes, being victualled for a voyadge of
        eighteene moneths. In Iune a ſtorme ſeuered vs from our Admirall, and wee ſhould haue beene
        caſt away, had not the Maſter eſpied a ſmall <hi rend="italic">Iland</hi> vnder our
        lee.<note place="margin">This Iſland is not in any of our Cardes.</note> I went my ſelfe
        aſhoare with twelue men, and found freſh water, and foules ſo tame that wee tooke them vp
        with our hands.</p>
      <p>From thence it is fortie leagues to the maine, where beginneth a great and populous
        King<pb n="2" break="no"/>dome. Their Soveraigne dwelleth in a Citie of bricke, and is
        ſeene of his people but twiſe in the yeere. They loue muſicke aboue all things, and are
        exceeding iuſt in their dealing. Hee asked vs whether our owne Kingdome were an Iland, and
        why men that lou'd their Countrey would ſaile ſo farre from it: to which our Chirurgion
        anſwered, For pepper.</p>
      <pb n="3"/>
      <p>VVe ſtayed there vntill the end of September, and haue bin ſince tolde that no Chriſtians
        had traded in that riuer before vs. At our departure he gaue vs a letter for our Soueraigne
        Lord, written vpon a leafe, <choice><abbr>wᶜʰ</abbr><expan>which</expan></choice> no body
        could reade. 'Tis a voyage that I would not vndertake againe for the loue of any Marchant
        liuing; yet I thinke my ſelfe happie to haue ſeene it.</p>
    </body>
  </text>
</TEI>
