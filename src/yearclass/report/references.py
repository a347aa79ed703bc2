"""The works that the reports cite. docs/references.md lists the same, with the use of each."""

BRADFORD = (
    "Bradford, M. J. 1992. Precision of recruitment predictions from early life stages of marine "
    "fishes. Fishery Bulletin 90: 439-453."
)
MERTZ_MYERS = (
    "Mertz, G. and Myers, R. A. 1995. Estimating the predictability of recruitment. Fishery "
    "Bulletin 93: 657-665."
)
MYERS_CADIGAN = (
    "Myers, R. A. and Cadigan, N. G. 1993. Density-dependent juvenile mortality in marine demersal "
    "fish. Canadian Journal of Fisheries and Aquatic Sciences 50: 1576-1590. doi:10.1139/f93-180."
)
PYPER_PETERMAN = (
    "Pyper, B. J. and Peterman, R. M. 1998. Comparison of methods to account for autocorrelation "
    "in correlation analyses of fish data. Canadian Journal of Fisheries and Aquatic Sciences 55."
)
DE_BARROS_TORESEN = (
    "de Barros, P. and Toresen, R. 1998. Variable natural mortality rate of juvenile Norwegian "
    "spring-spawning herring (Clupea harengus) in the Barents Sea. ICES Journal of Marine "
    "Science 55."
)
SHELTON = (
    "Shelton, P. A., Fahrig, L. and Millar, R. B. 1991. Uncertainty associated with cod-capelin "
    "interactions: how much is too much? NAFO Scientific Council Studies 16."
)
SHEPHERD = (
    "Shepherd, J. G. 1997. Prediction of year-class strength by calibration regression analysis of "
    "multiple recruit index series. ICES Journal of Marine Science 54."
)
MILLAR_MYERS = (
    "Millar, R. B. and Myers, R. A. 1990. Modelling environmentally induced change in size and age "
    "for Atlantic Canada cod stocks. CAFSAC Research Document 48."
)
BATES_WATTS = (
    "Bates, D. M. and Watts, D. G. 1988. Nonlinear Regression Analysis and Its Applications. "
    "Wiley, New York."
)
HALL_WILSON = (
    "Hall, P. and Wilson, S. R. 1991. Two guidelines for bootstrap hypothesis testing. "
    "Biometrics 47."
)
