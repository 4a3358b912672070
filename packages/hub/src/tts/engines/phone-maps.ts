function table(pairs: string): Map<string, string> {
  return new Map(
    pairs
      .split(" ")
      .map((pair): [string, string] => [pair.slice(0, pair.indexOf("=")), pair.slice(pair.indexOf("=") + 1)]),
  );
}

const ENGLISH_CONSONANTS =
  "B=b CH=tS D=d DH=D F=f G=g HH=h JH=dZ K=k L=l M=m N=n NG=N P=p R=r S=s SH=S T=t TH=T V=v W=w Y=j Z=z ZH=Z";
const FRENCH_CONSONANTS = "bb=b ch=S dd=d ff=f gg=g jj=Z kk=k ll=l mm=m nn=n pp=p ss=s tt=t vv=v ww=w yy=j zz=z";

/** The phones of the bundled models in eSpeak's notation. */
export const ESPEAK_PHONES = table(
  `${ENGLISH_CONSONANTS} AA=A: AE=a AH=@ AO=O: AW=aU AY=aI EH=E ER=3: EY=eI IH=I IY=i: OW=oU OY=OI UH=U UW=u: ` +
    `${FRENCH_CONSONANTS} aa=a ai=E an=A~ au=o ee=@ ei=e eu=Y gn=n^ ii=i in=E~ oe=W on=O~ oo=O ou=u rr=r un=W~ uu=y uy=y`,
);

/** The same in MaryTTS's SAMPA. */
export const MARY_PHONES = table(
  `${ENGLISH_CONSONANTS} AA=A AE={ AH=V AO=O AW=aU AY=AI EH=E ER=r= EY=EI IH=I IY=i OW=@U OY=OI UH=U UW=u ` +
    `${FRENCH_CONSONANTS} aa=a ai=E an=a~ au=o ee=@ ei=e eu=2 gn=J ii=i in=e~ oe=9 on=o~ oo=O ou=u rr=R un=9~ uu=y uy=H`,
);

/** A pronunciation in the phones of one of these tables. */
export function translatePhones(phones: string, table: Map<string, string>): string[] {
  return phones.split(" ").map((phone) => table.get(phone) ?? "");
}
