import { join } from "node:path";
import { expect, test } from "vitest";
import { evaluate } from "../../indexer/learn/score/evaluate.js";
import { loadNormaliser } from "../../indexer/spelling/load.js";
import { builtInLanguages } from "../../indexer/spelling/pack.js";
import { scratch } from "../support/files.js";

/**
 * Model-labelled words, written for this test, as old:modern. A word alone must stay as it is. No rule or weight is
 * fitted to them, and some are misread today. `first` is the least share whose best reading is right, and `found` the
 * least share of the old spellings that a search for the modern form finds.
 */
const FLOORS = {
  en: {
    words: `marchauntes:merchants iourneyes:journeys souldiours:soldiers vnderstandynge:understanding fruitfull:fruitful
      heauenlie:heavenly cōmaundement:commandment perswasion:persuasion dyscyples:disciples wyldernes:wilderness
      banish't:banished wand'ring:wandering drinketh:drinks iealousie:jealousy vineyarde:vineyard cheekes:cheeks
      theeues:thieves physicke:physic daunger:danger brydegrome:bridegroom straungers:strangers hooly:holy
      sylver:silver mountaynes:mountains fysshes:fishes knoledge:knowledge pilgrymage:pilgrimage soddenly:suddenly
      flowres:flowers raigned:reigned tounges:tongues wemen:women plentie:plenty neyghboure:neighbour onely:only
      woolves:wolves cattell:cattle yeilded:yielded garmentes:garments smoak:smoke harvest river bread sailed window note`,
    first: 0.9,
    found: 0.9,
  },
  fr: {
    words: `cheualiers:chevaliers estrangers:étrangers cognoissance:connaissance tesmoing:témoin faisoient:faisaient
      aduenture:aventure loyaulté:loyauté besongne:besogne escripture:écriture seruiteurs:serviteurs
      ieunesse:jeunesse hostellerie:hôtellerie fruictz:fruits vaisseaulx:vaisseaux prescheur:prêcheur
      sçauante:savante receuë:reçue habitans:habitants foiblesse:faiblesse cõmandement:commandement
      marchoet:marchait vouloet:voulait parloent:parlaient rendoet:rendait lesglise:l'église lhonneur:l'honneur
      maistresse:maîtresse prisonnyer:prisonnier espée:épée subiectz:sujets chaisne:chaîne voysins:voisins
      deffaite:défaite aultrement:autrement soubdain:soudain mauuaise:mauvaise maison font rivière pain chanter soleil`,
    first: 0.9,
    found: 0.9,
  },
  fi: {
    words: `caupungin:kaupungin opetuslapset cunnian:kunnian wiholliset:viholliset rackaus:rakkaus pelloldans:pelloltansa
      waldacunnan:valtakunnan sydämesä:sydämessä huonesa:huoneessa callijt:kalliit weliet:veljet leiwän:leivän
      wijna:viina coiran:koiran lammasten:lampaiden todistuxen:todistuksen hedhelmen:hedelmän ychdexen:yhdeksän
      puhuwat:puhuvat kircosa:kirkossa sijhen:siihen päiwänä:päivänä ylimmäinen cuolleista:kuolleista
      caxikymmendä:kaksikymmentä parembi:parempi wiriä:vireä tähdhet:tähdet lohdutuxexi:lohdutukseksi etzi:etsi
      IVMALAN:jumalan wuorelda:vuorelta candaman:kantamaan cansoille:kansoille talo meri kala`,
    first: 0.7,
    found: 0.85,
  },
  pl: {
    words: `miáśto:miasto nieprzyiaciel:nieprzyjaciel woysko:wojsko krolestwo:królestwo ziemiá:ziemia szláchtá:szlachta
      historya:historia religji:religii prowincyi:prowincji wielkiemi:wielkimi bydlę xięgi:księgi professor:profesor
      nizki:niski ztamtąd:stamtąd módz:móc gieografia:geografia oyczyzná:ojczyzna śćiáná:ściana pieniądze
      sprawiedliwośći:sprawiedliwości ktorzy:którzy iednák:jednak zwycięztwo:zwycięstwo męztwo:męstwo
      kościoł:kościół podroż:podróż wszystkiem:wszystkim massa:masa biedz:biec teorya:teoria dáleko:daleko
      nayprzod:najprzód mieśiąc:miesiąc woda chleb okno`,
    first: 0.9,
    found: 0.9,
  },
  et: {
    words: `walitsus:valitsus wolikogu:volikogu ülewaade:ülevaade kõikidele wastuwõetud:vastuvõetud pääasjalikult:peaasjalikult
      sõjawägi:sõjavägi töökoda awaldus:avaldus kaswatus:kasvatus wöimalik:võimalik köige:kõige pöllumees:põllumees
      häätahtlik:heatahtlik säälsamas:sealsamas telegrahw:telegraaf kommitee:komitee shoti:šoti
      ühiskondline:ühiskondlik teadusline:teaduslik ametnikuile:ametnikele kapitalismus:kapitalism
      Narwa's:narvas Pärnu'sse:pärnusse wesiwarustus:vesivarustus rahwamaja:rahvamaja kirjawahetus:kirjavahetus
      nöukogu:nõukogu arwe:arve korraldus linn maja`,
    first: 0.85,
    found: 0.85,
  },
};

test("every pack has a floor", () => {
  expect(Object.keys(FLOORS).sort()).toEqual(builtInLanguages());
});

test.each(Object.entries(FLOORS))("the %s pack keeps above its floor", { timeout: 120_000 }, async (lang, floor) => {
  const pairs = floor.words.split(/\s+/).map((entry) => entry.split(":"));
  const gold = pairs.map(([old, modern = old]) => `${old}\t${modern}\n\n`).join("");
  const { words } = await evaluate(await loadNormaliser({ lang }), join(scratch({ gold }), "gold"), () => {});
  const errors = words.errors.map(({ form, given }) => `${form}:${given}`).join(" ");
  expect(words.scores.accuracy, errors).toBeGreaterThanOrEqual(floor.first);
  expect(words.scores.searchRecall, errors).toBeGreaterThanOrEqual(floor.found);
});
