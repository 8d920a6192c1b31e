<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <teiHeader>
    <fileDesc>
      <titleStmt>
        <title>Discours du devoir des rois (pastiche)</title>
      </titleStmt>
      <publicationStmt>
        <p>Written for Olim as a demonstration. It is not a historical source.</p>
      </publicationStmt>
      <sourceDesc>
        <bibl>In the manner of a book printed in <date when="1637">1637</date>.</bibl>
      </sourceDesc>
    </fileDesc>
  </teiHeader>
  <text xml:lang="fr">
    <body>
      <pb n="1"/>
      <head>Diſcours du deuoir des Roys</head>
      <p>Ce n’eſt pas aſſez d’eſtre Roy, il faut ſçauoir l’eſtre. La naiſſance donne le throſne, mais
        elle ne donne point l’art de s’y tenir; &amp; l’on a veu de grands Eſtats ruïnez en peu
        d’années, parce que celuy qui les gouuernoit croyoit tout ſçavoir ſans auoir iamais rien
        appris.</p>
      <p>Vn ancien diſoit que le Royaume eſt vn vaiſſeau, &amp; que le Prince en doit eſtre le
        Pilote.<note place="margin">Cette comparaiſon eſtoit deſia vieille de ſon temps.</note> Or
        le Pilote ne dort point durant la tem<pb n="2" break="no"/>peſte: il connoiſt les
        eſcueils, il ſçait où ſont les Iſles &amp; les ports, &amp; ne ſe croit à la fin de ſon
        voyage que lors qu’il a mis tout le monde à terre.</p>
      <p>Que les Roys apprennent donc à eſcouter les veritez qui leur déplaiſent. Leurs ſujets ſont
        leurs enfans, &amp; les meſmes loix qui obligent les vns à l’obeïſſance, obligent les autres
        à l’amour. I’aduouë que cette leçon eſt faſcheuſe; mais vn Roy qui l’auroit vne fois bien
        ſceuë ſeroit aymé pendant ſa vie, &amp; pleuré long-temps apres ſa mort.</p>
    </body>
  </text>
</TEI>
