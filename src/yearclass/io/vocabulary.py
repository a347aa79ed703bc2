"""The names by which columns are known. Case, spaces and punctuation do not count."""

ALIASES = {
    "year": "year, years, yr, survey year, year age",
    "year_class": "year class, year classes, cohort, yc, yr class, birth year, brood year",
    "age": "age, ages, age group, age class, age year",
    "survey": "survey, fleet, survey name, fleet name",
    "date": "date, survey date, sampling date",
    "abundance": "abundance, numbers, number, index, cpue, abund",
    "length": "length, len, fork length, total length",
    "weight": "weight, wt, wgt, mass, body weight",
    "n": "n, n aged, number aged, numbers aged, no aged, aged, n fish, count, sample size",
    "recruits": "recruits, recruitment, recruit, rec",
    "cv": "cv, coefficient of variation",
    "variance": "variance, var",
    "se": "se, standard error, std error, std err",
    "recruit_age": "recruit age, rec age, recruitment age, age at recruitment, age of recruitment",
    "ssb": "ssb, spawning stock biomass, spawning biomass",
    "plus_group": "plus gr, plus group, age plus group",
    "quarter": "quarter, qtr",
    "month": "month, mon, mnth",
    "length_code": "lngt code, length code",
}
"""The usual names for each role."""

RARER = {
    "year": "yyyy, sample year, sampling year, catch year, calendar year, cruise year, data year,"
    " capture year, year of capture, fishing year, obs year, year sampled, est year, ts year",
    "year_class": "spawning year, spawn year, year spawned, hatch year, hatching year,"
    " year of birth, cohort year, year cl, ycl, y class",
    "age": "age rings, age ring, winter rings, age wr, wr, individual age, fish age, otolith age,"
    " final age, specimen age, best age",
    "survey": "cname",
    "abundance": "age pop, population count, no at age, n at age, number at age, numbers at age,"
    " number per tow, num per tow, no per tow, numbers per tow, survey index",
    "length": "lngt class, lngt clas, length class, len class, lngt, lngt cm, lngt mm,"
    " individual length, fish length, standard length, mean len",
    "weight": "ind wgt, ind wt, ind weight, individual weight, fish weight, round weight,"
    " whole weight",
    "n": "ca no at lngt, no at alk, no at lngt, number at length, frequency, freq",
    "recruits": "r, recr, recs",
    "ssb": "stock size, spawners",
    "month": "mo",
}
"""Names from DATRAS, ICES, SAM, FLR, NOAA and DFO. They count only if no usual one does."""

TRANSLATED = {
    "year": "année, annee, an, año, ano, anno, år, aar, ár, jahr, jaar, rok, vuosi",
    "year_class": "cohorte, classe d'âge, classe annuelle, årsklasse, aarsklasse, årsklass,"
    " årgang, árgangur, jahrgang, jaarklasse",
    "age": "âge, edad, idade, età, alder, ålder, aldur, alter, leeftijd, wiek, ikä",
    "survey": "relevé, releve, campagne",
    "abundance": "abondance, indice, abundancia, indeks, vísitala, nombre moyen par trait",
    "length": "longueur, longueur moyenne, talla, talla media, longitud, lengde, længde, längd,"
    " lengd, meðallengd, länge",
    "weight": "poids, poids moyen, peso, peso medio, vekt, vægt, vikt, þyngd, meðalþyngd, gewicht",
    "recruits": "recrues, recrutement, reclutas, reclutamiento, rekrutter, rekruttering,"
    " rekrytering, nýliðun",
    "month": "mois, mes, måned, monat",
}
"""Names in other languages, which count as rarer ones do, alone or beside the English."""

MONTHS = (
    "january", "february", "march", "april", "may", "june", "july", "august", "september",
    "october", "november", "december",
)  # fmt: skip

TRANSLATED_MONTHS = (
    "janv janvier ene enero janúar", "fév févr février fevrier febrero febrúar",
    "mär mrz märz mars marzo mrt", "avr avril abr abril apríl", "mai maj maí mayo mei",
    "juni juin junio júní", "juli juil juillet julio júlí",
    "aoû août aout ago agosto augusti ágúst",
    "septembre septiembre", "okt oktober octobre octubre október",
    "novembre noviembre nóv nóvember",
    "dez dezember des desember déc décembre dic diciembre",
)  # fmt: skip
"""The names and abbreviations of each month that are not the start of its English name."""
