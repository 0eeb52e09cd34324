Attribute VB_Name = "ElspButtons"
' The buttons on Start. Python does the work, and reports in the workbook.
Option Explicit

Public Sub ElspSolve()
    RunAction "solve"
End Sub

Public Sub ElspEvaluate()
    RunAction "evaluate"
End Sub

Public Sub ElspUpdateTables()
    RunAction "update_tables"
End Sub

Public Sub ElspTradeoffs()
    RunAction "tradeoffs"
End Sub

Private Sub RunAction(ByVal action As String)
    Dim wasUpdating As Boolean, hadAlerts As Boolean, calculationMode As Long, failure As String
    If Not ElspIsSetUp() Then
        MsgBox ElspSetupAdvice(), vbExclamation, "elsp-xl"
        Exit Sub
    End If
    wasUpdating = Application.ScreenUpdating
    hadAlerts = Application.DisplayAlerts
    calculationMode = Application.Calculation
    Application.StatusBar = "elsp-xl: starting Python..."
    ' On Windows this waits for Python. On a Mac it returns at once.
    On Error Resume Next
    RunPython "import elsp_xl.excel.macros as m; m." & action & "()"
    If Err.Number <> 0 Then failure = Err.Description
    On Error GoTo 0
    ' Python restores these itself, unless it is killed.
    If Application.ScreenUpdating <> wasUpdating Then Application.ScreenUpdating = wasUpdating
    If Application.DisplayAlerts <> hadAlerts Then Application.DisplayAlerts = hadAlerts
    If Application.Calculation <> calculationMode Then Application.Calculation = calculationMode
    Application.StatusBar = False
    If failure <> "" Then
        MsgBox "Python could not be started: " & failure & vbLf & _
            "Run  elsp-xl doctor  in a terminal.", vbExclamation, "elsp-xl"
    End If
End Sub
