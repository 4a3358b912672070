# Model-written. The English file explains the keys.

question: "¿{first} o {second}?"
determiners: [el, la, los, las, mi, mis]
first: [primero, primera, el primero, la primera, lo primero]
second: [segundo, segunda, el segundo, la segunda, lo segundo, el último, la última]
neither: [ninguno, ninguna, ninguno de los dos, ninguna de las dos, "no", no gracias, cancela, déjalo]
