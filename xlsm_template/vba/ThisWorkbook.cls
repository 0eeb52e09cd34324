Option Explicit

Private Sub Workbook_Open()
    ElspDescribeFunctions
End Sub

Private Sub Workbook_SheetBeforeDoubleClick(ByVal Sh As Object, ByVal Target As Range, Cancel As Boolean)
    ElspDoubleClick Target, Cancel
End Sub
