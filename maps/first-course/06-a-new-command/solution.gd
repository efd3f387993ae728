APRENDER pular FAÇA
    GE 90
    PF 1
    GD 90
    PF 2
    GD 90
    PF 1
    GE 90
FIM APRENDER
pular []
PF 1
pular []
PF 2
pular []
PF 1
