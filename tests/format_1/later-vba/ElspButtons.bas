Attribute VB_Name = "ElspButtons"
' The buttons on Start. Python does the work, and reports in the workbook.
Option Explicit

Private Const STARTING As String = "elsp-xl: starting Python..."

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

Public Sub ElspRunList()
    RunAction "run_list"
End Sub

Public Sub ElspStressTest()
    RunAction "stress_test"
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
    ElspForgetFailure
    Application.StatusBar = STARTING
    On Error Resume Next
    ' Python watches for Esc. VBA would take it for a break, and open its Debug box.
    Application.EnableCancelKey = xlDisabled
    Err.Clear
    RunPython "import elsp_xl.excel.macros as m; m." & action & "()"
    If Err.Number <> 0 Then failure = Err.Description
    On Error GoTo 0
#If Mac Then
    ' RunPython has returned at once. Python keeps the status bar, and clears it at its end.
    If failure = "" Then Application.StatusBar = STARTING Else Application.StatusBar = False
#Else
    ' Python restores these itself, unless it is killed.
    If Application.ScreenUpdating <> wasUpdating Then Application.ScreenUpdating = wasUpdating
    If Application.DisplayAlerts <> hadAlerts Then Application.DisplayAlerts = hadAlerts
    If Application.Calculation <> calculationMode Then Application.Calculation = calculationMode
    Application.StatusBar = False
#End If
    If failure <> "" Then
        MsgBox "Python could not be started: " & failure & vbLf & _
            "Run  elsp-xl doctor  to find out why.", vbExclamation, "elsp-xl"
    End If
End Sub
