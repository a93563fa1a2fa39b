    REM Land on the Moon. Heights and speeds are in feet, and each turn is one second.
    LET H=500
    LET V=50
    LET F=120
    PRINT "Gravity adds 5 to your speed each second, and each unit of fuel takes 1 off."
 10 PRINT "Height ",H,", falling at ",V,", fuel ",F
    LET B=0
    IF F>0 THEN GOSUB 100
    LET F=F-B
    LET W=V+5-B
    LET H=H-(V+W)/2
    LET V=W
    IF H>0 THEN GOTO 10
    PRINT "You touch down at ",V," feet a second."
    IF V<=5 THEN PRINT "Not a drop of coffee spilt."
    IF V>5 THEN IF V<=15 THEN PRINT "You can walk away, but the ship cannot."
    IF V>15 THEN PRINT "They will name the crater after you."
    END

    REM Ask for the burn
100 PRINT "Burn how much (0 to 30)?"
    INPUT B
    IF B<0 THEN GOTO 100
    IF B>30 THEN GOTO 100
    IF B>F THEN LET B=F
    RETURN
