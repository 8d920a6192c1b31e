/** Each letter, then its Latin letters. The hard and soft signs have none. */
const TABLE = `
  αa βv ϐv γg δd εe ϵe ζz ηi θth ϑth ιi κk ϰk λl μm νn ξx οo πp ϖp ρr ϱr σs ςs ϲs τt υy φf ϕf χch ψps ωo ϛst ȣoy ϗkai
  аa бb вv гg ґg дd ђd еe ѣe єe ѥe эe жzh зz ѕz ꙁz ꙃz иi іi ѵi јj кk лl љlj мm нn њnj оo ѡo ѻo ѽo ѿot пp рr сs тt ћc
  уu ꙋu ѹu ѫu фf ѳf хch цts чch џdzh шsh щshch ъ ь ыy ꙑy юiu ѭiu яia ѧia ꙗia ѩia ѯks ѱps
  ßss þth ðd ʒz ƶz ȝz ŋng ɵo ıi`;

const LATIN = new Map(TABLE.match(/\S+/g)?.map((entry) => [entry[0], entry.slice(1)]));

/** A rough spelling in the letters a to z, for a word in lower case and without accents. Other scripts stay as they are. */
export function inLatinLetters(word: string): string {
  return word.replace(/[^ -~]/g, (letter) => LATIN.get(letter) ?? letter);
}
