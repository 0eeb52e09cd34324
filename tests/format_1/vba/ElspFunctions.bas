Attribute VB_Name = "ElspFunctions"
' The cell functions. They read sheets that are not their arguments, so they are volatile.
Option Explicit

Public Function ELSP_COST(sequence As Variant, Optional service_level As Variant, _
        Optional cycle_time As Variant) As Variant
    Application.Volatile
    If IsMissing(service_level) Then service_level = ""
    If IsMissing(cycle_time) Then cycle_time = ""
    ELSP_COST = ElspAsk("cost", sequence, service_level, cycle_time)
End Function

Public Function ELSP_LOTS(sequence As Variant, Optional service_level As Variant, _
        Optional cycle_time As Variant) As Variant
    Application.Volatile
    If IsMissing(service_level) Then service_level = ""
    If IsMissing(cycle_time) Then cycle_time = ""
    ELSP_LOTS = ElspAsk("lots", sequence, service_level, cycle_time)
End Function

Public Function ELSP_CHECK(sequence As Variant, Optional service_level As Variant, _
        Optional cycle_time As Variant) As Variant
    Application.Volatile
    If IsMissing(service_level) Then service_level = ""
    If IsMissing(cycle_time) Then cycle_time = ""
    ELSP_CHECK = ElspAsk("check", sequence, service_level, cycle_time)
End Function
