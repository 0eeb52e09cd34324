Attribute VB_Name = "ElspLink"
' The link to Python. It knows no sheet by name: it offers them, and Python chooses.
Option Explicit
Option Private Module

Private Const FUNCTIONS_MODULE As String = "elsp_xl.excel.functions"
Private Const ERROR_MARK As String = "#ELSP "
Private Const ERROR_VALUE As Long = 2015
Private Const ERROR_NOT_AVAILABLE As Long = 2042
Private Const MOST_COLUMNS As Long = 700
Private Const PLAIN_ROWS As Long = 2000

Private server As Object
Private offeredSheets As String
Private wantedSheets As String

Public Function ElspIsSetUp() As Boolean
    On Error Resume Next
#If Mac Then
    ' The sandbox hides the interpreter, so setup leaves a script to answer for it.
    ElspIsSetUp = (AppleScriptTask("elsp-xl.applescript", "Ready", "") = "ready")
#Else
    ElspIsSetUp = FileExists(CStr(GetConfig("INTERPRETER_WIN")))
#End If
End Function

Public Function ElspSetupAdvice() As String
    ElspSetupAdvice = "This computer is not connected to elsp-xl yet. Install elsp-xl, " & _
        "run  elsp-xl setup  in a terminal, and try again."
End Function

Public Sub ElspDescribeFunctions()
    Dim wasSaved As Boolean
    ' Descriptions are a courtesy; Excel refuses them while the workbook is hidden.
    On Error Resume Next
    wasSaved = ThisWorkbook.Saved
    Describe "ELSP_COST", "The cost per day of a production sequence, with its best lot sizes."
    Describe "ELSP_LOTS", "The lots of a production sequence: a table of times and quantities."
    Describe "ELSP_CHECK", "OK if a production sequence can be priced, or else the reason why not."
    ThisWorkbook.Saved = wasSaved
End Sub

Private Sub Describe(ByVal functionName As String, ByVal purpose As String)
#If Not Mac Then
    Application.MacroOptions Macro:=functionName, Description:=purpose, Category:="elsp-xl", _
        ArgumentDescriptions:=Array( _
        "The products in order: text such as A-C-A-C-B, or a range with one product per cell.", _
        "Optional: a service level for every product, such as 0.95.", _
        "Optional: the cycle time in days, or the word free.")
#End If
End Sub

' Python cannot return an error value, so it returns ERROR_MARK and the error's number.
Public Function ElspAsk(ByVal question As String, sequence As Variant, _
        serviceLevel As Variant, cycleTime As Variant) As Variant
#If Mac Then
    ElspAsk = CVErr(ERROR_NOT_AVAILABLE)
#Else
    Dim reply As Variant
    On Error GoTo failed
    Set server = XLPy()
    reply = CallPython("ask", Array(question, ValueOf(sequence), ValueOf(serviceLevel), _
        ValueOf(cycleTime), InputBlocks()))
    ElspAsk = reply
    If VarType(reply) = vbString Then
        If Left$(reply, Len(ERROR_MARK)) = ERROR_MARK Then
            ElspAsk = CVErr(CLng(Mid$(reply, Len(ERROR_MARK) + 1)))
        End If
    End If
    Exit Function
failed:
    If question = "check" Then
        ElspAsk = "Python did not answer: " & Err.Description & _
            " Run  elsp-xl setup  and then  elsp-xl doctor  in a terminal."
    Else
        ElspAsk = CVErr(ERROR_VALUE)
    End If
#End If
End Function

Private Function CallPython(ByVal functionName As String, arguments As Variant) As Variant
    CallPython = server.CallUDF(FUNCTIONS_MODULE, functionName, arguments, ThisWorkbook)
End Function

Private Function ValueOf(given As Variant) As Variant
    Dim area As Object
    If TypeName(given) = "Range" Then
        Set area = given
        ValueOf = area.Value
    Else
        ValueOf = given
    End If
End Function

' Each block is a sheet's name, a top row, a left column, and the values there, twice.
Private Function InputBlocks() As Variant
    Dim blocks() As Variant, total As Long, sheetName As Variant, place As Variant
    Dim sheet As Object, area As Object
    ReDim blocks(0 To 0)
    For Each sheetName In Split(SheetsToRead(), "/")
        Set sheet = ThisWorkbook.Worksheets(CStr(sheetName))
        For Each place In Split(AreasToRead(sheet), ",")
            Set area = sheet.Range(CStr(place))
            ReDim Preserve blocks(0 To total)
            blocks(total) = Array(CStr(sheetName), area.Row, area.Column, area.Value, Unrounded(area))
            total = total + 1
        Next place
    Next sheetName
    InputBlocks = blocks
End Function

' Value tells dates from numbers, but rounds a cell in a currency format to four decimals.
Private Function Unrounded(area As Object) As Variant
    On Error Resume Next
    Unrounded = area.Value2
End Function

Private Function SheetsToRead() As String
    Dim sheet As Object, offered As String
    For Each sheet In ThisWorkbook.Worksheets
        offered = offered & "/" & sheet.Name
    Next sheet
    If offered <> offeredSheets Then
        wantedSheets = CallPython("choose_sheets", Array(offered))
        offeredSheets = offered
    End If
    SheetsToRead = wantedSheets
End Function

' Reading a cell that holds one of our functions would be a circular reference.
Private Function AreasToRead(sheet As Object) As String
    Dim area As Object, hasFormulas As Variant
    Set area = FilledArea(sheet)
    hasFormulas = area.HasFormula
    If IsNull(hasFormulas) Then hasFormulas = True
    If hasFormulas Then
        AreasToRead = CallPython("choose_areas", Array(area.Formula))
    Else
        AreasToRead = area.Address
    End If
End Function

' From A1 on. A sheet that is formatted down to its last row counts as used all the way.
Private Function FilledArea(sheet As Object) As Object
    Dim used As Object, lastRow As Long, lastColumn As Long, filledRow As Long, place As Long
    Set used = sheet.UsedRange
    lastRow = used.Row + used.Rows.Count - 1
    lastColumn = used.Column + used.Columns.Count - 1
    If lastColumn > MOST_COLUMNS Then lastColumn = MOST_COLUMNS
    If lastRow > PLAIN_ROWS Then
        lastRow = PLAIN_ROWS
        For place = 1 To lastColumn
            filledRow = sheet.Cells(sheet.Rows.Count, place).End(xlUp).Row
            If filledRow > lastRow Then lastRow = filledRow
        Next place
    End If
    Set FilledArea = sheet.Range(sheet.Cells(1, 1), sheet.Cells(lastRow, lastColumn))
End Function
