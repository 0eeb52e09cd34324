Attribute VB_Name = "xlwings"
' Stands in for xlwings' module, which LibreOffice cannot run. Calls go by file to libreoffice.py.
Option Explicit

Public Function GetConfig(key As String) As Variant
    GetConfig = "{python}"
End Function

Public Function FileExists(ByVal path As String) As Boolean
    FileExists = (Dir(path) <> "")
End Function

Public Function RunPython(code As String)
    Dim options(0) As New com.sun.star.beans.PropertyValue
    options(0).Name = "FilterName"
    options(0).Value = "Calc MS Excel 2007 XML"
    ThisComponent.storeToURL "file://{folder}/open.xlsx", options
    RunPython = Exchange("['RunPython'," & Encoded(code) & "]")
End Function

Public Function WScript()
    Set WScript = New PythonServer
End Function

' A test makes a fault by making a file of its name.
Public Function HasFault(fault As String) As Boolean
    HasFault = FileExists("{folder}/" & fault)
End Function

Public Sub Count(callName As String)
    Dim channel As Integer
    channel = FreeFile
    Open "{folder}/calls" For Append As #channel
    Print #channel, callName
    Close #channel
End Sub

Public Function XLPy()
    Count "XLPy"
    If HasFault("no server") Then Err.Raise 1000, , "Could not activate Python COM server"
    Set XLPy = New PythonServer
End Function

Public Function Exchange(request As String) As Variant
    Dim channel As Integer, kind As String, reply As String
    channel = FreeFile
    Open "{folder}/request" For Output As #channel
    Print #channel, request
    Close #channel
    Name "{folder}/request" As "{folder}/request.ready"
    Do While Dir("{folder}/reply") = ""
    Loop
    channel = FreeFile
    Open "{folder}/reply" For Input As #channel
    Line Input #channel, kind
    Line Input #channel, reply
    Close #channel
    Kill "{folder}/reply"
    If kind = "number" Then Exchange = Val(reply) Else Exchange = reply
End Function

' As a Python literal, with arrays as the tuples that COM would make of them.
Public Function Encoded(item As Variant) As String
    Dim text As String, row As Long, column As Long
    If IsArray(item) Then
        For row = LBound(item, 1) To UBound(item, 1)
            If HasColumns(item) Then
                text = text & "("
                For column = LBound(item, 2) To UBound(item, 2)
                    text = text & Encoded(item(row, column)) & ","
                Next column
                text = text & "),"
            Else
                text = text & Encoded(item(row)) & ","
            End If
        Next row
        Encoded = "(" & text & ")"
    ElseIf IsEmpty(item) Or IsNull(item) Then
        Encoded = "None"
    ElseIf VarType(item) = vbString Then
        Encoded = "'" & Replace(Replace(item, "\", "\\"), "'", "\'") & "'"
    Else
        Encoded = Str(CDbl(item))
    End If
End Function

Private Function HasColumns(item As Variant) As Boolean
    On Error Resume Next
    HasColumns = (UBound(item, 2) >= 0)
End Function
