* Control of errors, and dumps of storage. The supervisor reads each list of arguments.
         ENTRY ERRSET,PDUMP,DUMP
ERRSET   SVC   18
         BR    14
PDUMP    SVC   19
         BR    14
DUMP     SVC   19
         SR    0,0
         SR    1,1
         SVC   8                    STOP, with nothing to show
         BR    14
         END
