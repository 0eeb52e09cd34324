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
Private serverFailure As String
Private offeredSheets As String
Private wantedSheets As String
' For each wanted sheet that is long: Python's ticket, and what was sent.
Private keptTickets() As String
Private keptFormulas() As Variant
Private keptPlaces() As String
Private keptBlocks() As Variant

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
    ElspSetupAdvice = "This computer is not connected to elsp-xl yet. Double-click Install in " & _
        "elsp-xl's zip, or run  elsp-xl setup  in a terminal, and try again."
End Function

Public Sub ElspForgetFailure()
    serverFailure = ""
End Sub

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
#If Mac Then
    ' Excel for Mac lacks ArgumentDescriptions. Mac is 1 there, so Not Mac would be true as well.
#Else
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
    Dim arguments As Variant, reply As Variant, failure As String, wasRunning As Boolean
    arguments = Array(question, ValueOf(sequence), ValueOf(serviceLevel), ValueOf(cycleTime), Empty)
    wasRunning = Not server Is Nothing
    failure = TryAsking(arguments, reply)
    ' The server that we kept may have ended since.
    If failure <> "" And wasRunning Then failure = TryAsking(arguments, reply)
    If failure = "" Then
        ElspAsk = reply
        If VarType(reply) = vbString Then
            If Left$(reply, Len(ERROR_MARK)) = ERROR_MARK Then
                ElspAsk = CVErr(CLng(Mid$(reply, Len(ERROR_MARK) + 1)))
            End If
        End If
    ElseIf question = "check" Then
        ElspAsk = "Python did not answer: " & failure & " Run  elsp-xl doctor,  and after its " & _
            "cure click any button on Start, or open the workbook again."
    Else
        ElspAsk = CVErr(ERROR_VALUE)
    End If
#End If
End Function

' Returns what went wrong, if anything.
Private Function TryAsking(arguments As Variant, reply As Variant) As String
    If server Is Nothing And serverFailure = "" Then StartServer
    TryAsking = serverFailure
    If serverFailure <> "" Then Exit Function
    On Error GoTo failed
    arguments(4) = InputBlocks()
    reply = CallPython("ask", arguments)
    Exit Function
failed:
    TryAsking = Err.Description & " (" & Err.Number & ")"
    Set server = Nothing
End Function

' XLPy reads the whole configuration, and waits two minutes for a server that cannot start. So a
' quick trial comes first, and the server or its failure is remembered.
Private Sub StartServer()
    Dim trial As String
    On Error GoTo failed
    trial = """" & GetConfig("INTERPRETER_WIN") & """ -B -c ""import pythoncom"""
    If Not ElspIsSetUp() Then
        serverFailure = ElspSetupAdvice()
    ElseIf WScript().Run(trial, 0, True) <> 0 Then
        serverFailure = "elsp-xl or its Python has been moved or removed."
    Else
        Set server = XLPy()
        offeredSheets = ""
    End If
    Exit Sub
failed:
    serverFailure = Err.Description & " (" & Err.Number & ")"
End Sub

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

Private Function InputBlocks() As Variant
    Dim blocks() As Variant, total As Long, sheetName As Variant, block As Variant
    Dim sheet As Object, area As Object, found As Variant, slot As Long
    ReDim blocks(0 To 0)
    For Each sheetName In Split(SheetsToRead(), "/")
        Set sheet = ThisWorkbook.Worksheets(CStr(sheetName))
        Set area = FilledArea(sheet)
        If area.Rows.Count > PLAIN_ROWS Then
            found = Array(Array(CStr(sheetName), TicketOf(sheet, area, slot)))
        Else
            found = BlocksOf(sheet, AreasToRead(area))
        End If
        For Each block In found
            ReDim Preserve blocks(0 To total)
            blocks(total) = block
            total = total + 1
        Next block
        slot = slot + 1
    Next sheetName
    InputBlocks = blocks
End Function

' Each block is a sheet's name, a top row, a left column, and the values there, twice.
Private Function BlocksOf(sheet As Object, ByVal places As String) As Variant
    Dim blocks() As Variant, total As Long, place As Variant, area As Object
    ReDim blocks(0 To 0)
    For Each place In Split(places, ",")
        Set area = sheet.Range(CStr(place))
        ReDim Preserve blocks(0 To total)
        blocks(total) = Array(sheet.Name, area.Row, area.Column, area.Value, Unrounded(area))
        total = total + 1
    Next place
    BlocksOf = blocks
End Function

' Python keeps a long sheet, which is sent again only when it differs. Workbook_SheetChange cannot
' tell us that: it comes after the calculation.
Private Function TicketOf(sheet As Object, area As Object, ByVal slot As Long) As String
    Dim formulas As Variant, isKept As Boolean
    If HasFormulas(area) Then formulas = area.Formula Else formulas = area.Address
    isKept = AreSame(formulas, keptFormulas(slot))
    If isKept Then isKept = AreUnchanged(sheet, keptPlaces(slot), keptBlocks(slot))
    If Not isKept Then
        keptFormulas(slot) = Empty
        keptPlaces(slot) = AreasToRead(area)
        keptBlocks(slot) = BlocksOf(sheet, keptPlaces(slot))
        keptTickets(slot) = CallPython("keep_sheet", Array(keptBlocks(slot)))
        keptFormulas(slot) = formulas
    End If
    TicketOf = keptTickets(slot)
End Function

Private Function AreUnchanged(sheet As Object, ByVal places As String, blocks As Variant) As Boolean
    Dim place As Variant, done As Long
    For Each place In Split(places, ",")
        If Not AreSame(sheet.Range(CStr(place)).Value, blocks(done)(3)) Then Exit Function
        done = done + 1
    Next place
    AreUnchanged = True
End Function

' Two single values, or two tables of them.
Private Function AreSame(one As Variant, other As Variant) As Boolean
    Dim down As Long, across As Long
    If VarType(one) <> VarType(other) Then Exit Function
    If IsArray(one) Then
        If UBound(one, 1) <> UBound(other, 1) Or UBound(one, 2) <> UBound(other, 2) Then Exit Function
        For across = LBound(one, 2) To UBound(one, 2)
            For down = LBound(one, 1) To UBound(one, 1)
                If Not AreSame(one(down, across), other(down, across)) Then Exit Function
            Next down
        Next across
        AreSame = True
    ElseIf IsError(one) Then
        AreSame = (CStr(one) = CStr(other))
    Else
        AreSame = (one = other)
    End If
End Function

' Value tells dates from numbers, but rounds a cell in a currency format to four decimals.
Private Function Unrounded(area As Object) As Variant
    On Error Resume Next
    Unrounded = area.Value2
End Function

Private Function SheetsToRead() As String
    Dim sheet As Object, offered As String, last As Long
    For Each sheet In ThisWorkbook.Worksheets
        offered = offered & "/" & sheet.Name
    Next sheet
    If offered <> offeredSheets Then
        wantedSheets = CallPython("choose_sheets", Array(offered))
        offeredSheets = offered
        last = ThisWorkbook.Worksheets.Count
        ReDim keptTickets(0 To last)
        ReDim keptFormulas(0 To last)
        ReDim keptPlaces(0 To last)
        ReDim keptBlocks(0 To last)
    End If
    SheetsToRead = wantedSheets
End Function

' Reading a cell that holds one of our functions would be a circular reference.
Private Function AreasToRead(area As Object) As String
    If HasFormulas(area) Then
        AreasToRead = CallPython("choose_areas", Array(area.Formula))
    Else
        AreasToRead = area.Address
    End If
End Function

Private Function HasFormulas(area As Object) As Boolean
    Dim answer As Variant
    answer = area.HasFormula
    If IsNull(answer) Then HasFormulas = True Else HasFormulas = answer
End Function

' From A1 on. A sheet that is formatted down to its last row counts as used all the way.
Private Function FilledArea(sheet As Object) As Object
    Dim used As Object, lastRow As Long, lastColumn As Long, filledRow As Long, place As Long
    Dim below As Object, usedRow As Long
    Set used = sheet.UsedRange
    usedRow = used.Row + used.Rows.Count - 1
    lastRow = usedRow
    lastColumn = used.Column + used.Columns.Count - 1
    If lastColumn > MOST_COLUMNS Then lastColumn = MOST_COLUMNS
    If lastRow > PLAIN_ROWS Then
        lastRow = PLAIN_ROWS
        For place = 1 To lastColumn
            filledRow = sheet.Cells(sheet.Rows.Count, place).End(xlUp).Row
            If filledRow > lastRow Then lastRow = filledRow
        Next place
        ' End passes over rows that a filter hides.
        Do While lastRow < usedRow
            Set below = sheet.Range(sheet.Cells(lastRow + 1, 1), sheet.Cells(usedRow, lastColumn))
            If Application.WorksheetFunction.CountA(below) = 0 Then Exit Do
            lastRow = lastRow + PLAIN_ROWS
        Loop
        If lastRow > usedRow Then lastRow = usedRow
    End If
    Set FilledArea = sheet.Range(sheet.Cells(1, 1), sheet.Cells(lastRow, lastColumn))
End Function
