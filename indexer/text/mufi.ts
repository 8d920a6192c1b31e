/**
 * The letters that the Medieval Unicode Font Initiative (version 4) puts in the Private Use Area, and the few that OCR-D
 * adds. Each entry is the standard letters, then the code points that stand for them. Shapes and flourishes are dropped.
 */
const TABLE = `
  A:f201,f13a a:eee0,f214,f202,f200,f215,f203 aa:efa0,efdf AÁ:efe0 aá:efe1 AȦ:efee aȧ:efef AÄ:effe aä:efff AA̋:efea
  aa̋:efeb AẠ:eff2 aạ:eff3 af:efa3,efa4 ag:efa5 al:efa6 an:efa7,efa8 AO:f205 ao:efde,eaf2,f206 AÓ:efe2 aó:efe3 AŐ:ebc0
  aő:ebc1 AỌ:eff4 aọ:eff5 ap:efa9 ar:efaa,efab as:f532 AÚ:efe4 aú:efe5 AỤ:eff6 aụ:eff7 av:efa2 AV́:ebb0,efe6
  av́:ebb1,efe7 AV̋:ebc2 av̋:ebc3 AṾ:eff8 aṿ:eff9 AV̨:ebf0 av̨:ebf1 AẎ:eff0 aẏ:eff1 AỴ:effa aỵ:effb aþ:efac á:eaf0
  Ā́:e00a ā́:e40a Ā̆:e010 ā̆:e410 Ȧ́:ebf4 ȧ́:ebf5 ä:e8d5 ä̂:e41a å̂:e41f A̋:e025 a̋:e425 ạ̈:e41d Ą́:e004 ą́:e404
  Aͤ:e02c aͤ:e42c aͥ:e8e0 aͦ:e42d aͧ:e8e1 aͮ:e42e A᷎:e033 a᷎:e433 b:eee1 bb:eec2 bg:eec3 B́:e044 b́:e444 b̄:e44d
  ḃ:ebd0 ḅ:ef25 C:f106 c:eee2 ch:f1bb,f502 ck:eec4 ct:eec5 C̄:f7b5 C̣:e066 c̣:e466 C̨:e076 c̨:e476 c᷎:f198
  d:eee3,eee4,f2e4,f159 dd:eec6 D́:e077 d́:e477,ebb2 D̄:f7b6 d̄:e491 ḋ:ebd2,ebd1 ḍ:ef26 d᷎:f193 E:f10a,f217
  e:eee6,f218,f219,f21a eâ:ebbd eû:ebbe ey:eec7 Ē̆:e0b7 ē̆:e4b7 Ė́:e0c8 ė́:e4c8 ë̄:e4cd e̊:e4cf E̋:e0d1 e̋:e4d1
  ẹ́:e498 ę:eaf3 Ę́:e099 ę́:e499 ę̂:e49f Ę̄:e0bc ę̄:e4bc Ę̇:e0eb ę̇:e4eb Ę̇́:e0ec ę̇́:e4ec Ę̋:e0ea ę̋:e4ea Ę̣:e0e8
  ę̣:e4e8 Ę᷎:ebf2 ę᷎:ebf3 Eͣ:e0e1 eͣ:e4e1 eͤ:e8e2 eͥ:e4e2 eͦ:e8e3 eͮ:e4e3 E᷎:e0e9 e᷎:e4e9 f:eee7,eeff,f21c,f21b,f207
  fä:eec8 fft:eece ffy:eecf fj:eec9 fö:f1bc fr:eeca ft:eecb fty:eed0 fü:eecc fy:eecd F́:e0f0,ebb3 f́:e4f0,ebb4 Ḟ:ebd3
  ḟ:ebd7,ebd4,ebd5,ebd6 F̣:e0ee,e3e5 f̣:e4ee,e7e5 f᷎:f194 G:f10e g:eee8,f21d,f21e,f21f gd:eed2,eed3 gg:eed1 go:eede
  gp:ead2 gr:ead0 gð:eed4 ġ:ef20 G̣:e101 g̣:e501,ef27 g᷎:f196 H:f110 h:eee9,f23a HR:e8c2 hr:e8c3 hſ:ebad,e7c7 H́:e116
  h́:e516 h̄:e517 ḣ:ebda i:eeea,eefd,e8a1,e548,f220 is:f533 Ī:e150 ī:e550 Ī́:e135 ī́:e535 Ī̆:e137 ī̆:e537 i̇́:ebf7
  İ́:ebf6 I̋:e143 i̋:e543 į:e8dd iͣ:e8e4 iͤ:e54a iͦ:e8e5 iͧ:e8e6 iͮ:e54b I᷎:e12a i᷎:e52a j:eeeb,eefe,e8a2 J́:e153
  j́:e553 J̄:e154,e152 j̄:e554,e552 J̇:e15c J̈:ebe2 j̈:ebe3 J̋:e162 j̋:e562 J̣:e151 j̣:e551 jͤ:e8e7 J᷎:e163 j᷎:e563
  k:eeec,f208,f221,f209 kr:e8c5 kſ:ebae,e7c8 k̄:e7c3 K̇:e168 k̇:e568,ebdb k᷎:f195 l:eeed,f222 ll:f4f9 L̄:f7b4
  l̄:e5b1,e596,e58c L̇:e19e l̇:e59e,ebdc ḷ:ef28 l̥:e5a4 M:f11a,f224 m:eeee,f23c,f225,f223,f23d,f226 Ḿ:ebb5 ḿ:f23e,ebb6
  M̄:e1b8,e1d2 m̄:e5b8,e5d2 ṁ:ebdd ṃ:ef29 m̥:e5c5 mͤ:e8e8 N:f229 n:eeef,f22b,e7b2,f228,f22a,f19a nſ:eed5 n̂:e5d7
  N̄:e1dc n̄:e5dc ṅ:ef21 ṇ:ef2a n̥:e5ee o:eef0 oc:efad OÓ:efe8 oó:efe9 OÖ:ebe4 oö:ebe5 OŐ:efec oő:efed OỌ:effc oọ:effd
  or:e8de ō:e7cc Ō̆:e21b ō̆:e61b Ȯ́:ebf8 ȯ́:ebf9 ö:e8d7 ö́:e62c Ö̂:e22d ö̂:e62d o̊:e637 Ǫ́:e20c ǫ́:e60c ǫ̂:e60e
  Ǫ̇:ebde ǫ̇:ebdf Ǫ̇́:ebfa ǫ̇́:ebfb Ǫ̋:ebc4 ǫ̋:ebc5 Ǫ̣:e208 ǫ̣:e608 Ǫ᷎:e24f ǫ᷎:e64f oͣ:e643 Oͤ:e244 oͤ:e644 oͥ:e645
  oͦ:e8e9 Oͧ:e246 oͧ:e646 oͮ:e647 O᷎:e3d3 o᷎:e7d3 Ó᷎:ebb7 ó᷎:ebb8 p:eef1 PP:eedd pp:eed6,eed7 PP̈:ebe6 pp̈:ebe7
  p̄:e665 ṗ:ebcf P̋:e268 p̋:e668 P̣:e26d p̣:e66d Q:f22c q:eef2,ef0c,e8b4 qr:e8b3 Qu:f535 qv:ead1 q́:f50e q̃:e68b
  q̄:e681 Q̇:e282 q̇:e682 Q̣:e288 q̣:e688 qꝫ:e8bf r:eef3,e7e4,f19b ŕ:ebb9 ṙ:ef22 ṛ:ef2b,e7c1 r̥:e6a3 rͤ:e8ea S:f126
  s:eef4,f128 ṡ:ef23 ṣ:ef2c t:eef5 tr:eed8 tt:eed9,eeda ty:eedb tz:eedc T́:e2e2 t́:e6e2 ṫ:ef24 ṭ:ef2d T̨:e2ee t̨:e6ee
  t᷎:f199 U:e324 u:eef7,e727,e724,ebbf,e8ed UE:e8c8 ue:e8c9 us:f534 UU:e8c6 uu:e8c7 UŰ:efd9 uű:efd8 Ū́:e309 ū́:e709
  Ū̆:e30b ū̆:e70b U̇:e315 u̇:e715 U̇́:ebfe u̇́:ebff Ü̂:e317 ü̂:e717 uͣ:e8eb Uͤ:e32b uͤ:e72b uͥ:e72c Uͦ:e32d uͦ:e72d
  uͮ:e8ec U᷎:e331 u᷎:e731 V:e34e v:eef8,e74e,e8ba,e8bb,e8bc,e74f V́:e33a,ebba v́:e73a,ebbb V̂:e33b v̂:e73b
  V̄:e34d,f7b2 v̄:e74d V̇:e34c,e3e7 v̇:e74c,e7e7 V̈:e342 v̈:e742 v̊:e743 V̋:e34b v̋:e74b Ṿ:e3e6 ṿ:e7e6 w:eef9 W̄:e357
  w̄:e757 W̋:e350 w̋:e750 wͣ:e8f0 Wͤ:e353 wͤ:e753 wͥ:e8f1 wͦ:e754 wͧ:e8f2 wͮ:e8f3 x:eefa,ef11,e8bd,e8be,e8ce,f2e2
  X̄:f7b3 y:eefb,e77b,f233,f2e3 YŸ:ebe8 yÿ:ebe9 YY̋:ebca yy̋:ebcb Ȳ́:e373 ȳ́:e773 Ȳ̆:e375 ȳ̆:e775 Y̆:e376 y̆:e776
  Ẏ́:e384 ẏ́:e784 Y̋:e37c y̋:e77c yͤ:e781 Y᷎:e385 y᷎:e785 z:eefc Æ:efae æ:eaf1,f204,efa1 Ǣ́:e03a ǣ́:e43a Ǣ̆:e03d
  ǣ̆:e43d Æ̆:e03f æ̆:e43f æ̇:e443,e043 Æ̇́:efdc æ̇́:efdb Æ̈:e042 æ̈:e442 æ̊:e8d1 Æ̋:e041 æ̋:e441 Æ̣:e036 æ̣:e436
  Æ̨:e040 æ̨:e440 ǽ̨:e8d3 Æ᷎:ebea æ᷎:ebeb ð:eee5 Ð̣:e08f ð̣:e48f Ø̄:e252 ø̄:e652 Ø̄́:ebec ø̄́:ebed Ø̄̆:e253 ø̄̆:e653
  Ø̆:ebee ø̆:ebef Ø̇:ebcd ø̇:ebce Ø̇́:ebfc ø̇́:ebfd Ø̋:ebc6 ø̋:ebc7 Ø̣:ebe0 ø̣:ebe1 Ø̨:e255 ø̨:e655 Ǿ̨:e257 ǿ̨:e657
  Ø᷎:e3d4 ø᷎:e7d4 Þ:e337 þ:eef6,ef15,f149 þr:e8c1 þſ:e734,e735 þ́:e737 þ̄:e7a2 Þ̣:e39f þ̣:e79f œ:efdd Œ́:e259 œ́:e659
  Œ̄:e25d œ̄:e65d Œ̄̆:e260 œ̄̆:e660 Œ̋:ebc8 œ̋:ebc9 Œ̨:e262 œ̨:e662 ſ:eedf,e8b8,e8b7,f127 ſä:eba0 ſch:f4fa ſh:eba1
  ſi:eba2 ſj:f4fb ſk:f4fc ſl:eba3,e8df ſö:eba4 ſp:eba5 ſs:f4fd ſt:eada ſti:eba9 ſtr:ebaa ſü:ebab ſv:ebac ſſ:eba6
  ſſi:eba7 ſſk:f4fe ſſl:eba8 ſſt:f4ff ſ́:ebaf ſ̄:e79e ſ̣:e7c2 ꝫ:f1ac ꝰ:f1a6,f1a5`;

const LETTERS = new Map(
  TABLE.trim()
    .split(/\s+/)
    .flatMap((entry) => {
      const [letters, codes] = entry.split(":");
      return codes.split(",").map((code) => [String.fromCharCode(Number.parseInt(code, 16)), letters] as const);
    }),
);

/** Replaces MUFI's private-use letters and ligatures by standard ones. */
export function withStandardLetters(text: string): string {
  return text.replace(/[\ue000-\uf8ff]/g, (character) => LETTERS.get(character) ?? character);
}
