' Starts Python through xlwings' DLL. The command is fixed when the add-in is built, and no
' setting is read from any workbook, so a stranger's file cannot choose what runs.
Option Explicit
Option Private Module

Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr
#If Win64 Then
    Private Const DLL_NAME As String = "xlwings64-$version.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-$version.dll" (ByRef server As Variant, ByVal commandLine As String, ByVal startMode As Long) As Long
#Else
    Private Const DLL_NAME As String = "xlwings32-$version.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-$version.dll" (ByRef server As Variant, ByVal commandLine As String, ByVal startMode As Long) As Long
#End If

Public Function XLPy() As Object
    Static dllHandle As LongPtr
    Dim dllPath As String, server As Variant
    If dllHandle = 0 Then
        dllPath = $dll_folder & "\" & DLL_NAME
        dllHandle = LoadLibraryW(StrPtr(dllPath))
        If dllHandle = 0 Then Err.Raise 1000, , DLL_NAME & " is missing."
    End If
    If XLPyDLLActivateAuto(server, $command, 1) <> 0 Then Err.Raise 1000, , "Python did not start."
    Set XLPy = server
End Function

Public Function XlfuncsFailure() As String
    XlfuncsFailure = Left("#xlfuncs: " & Split(Err.Description & vbLf, vbLf)(0), 200) & " Run the installer again."
End Function

' Runs a function of xlfuncs.hosts.excel.events and shows what it has to say.
Public Sub XlfuncsEvent(ByVal handlerName As String, ByVal handlerValues As Variant)
    Dim spoken As String
    On Error GoTo failed
    With XLPy
        spoken = .Var(.Call(.Module("xlfuncs.hosts.excel.events"), handlerName, .TupleFromArray(handlerValues)))
    End With
    If spoken <> "" Then MsgBox spoken, vbInformation, "xlfuncs"
    Exit Sub
failed:
    MsgBox Mid(XlfuncsFailure(), 2), vbExclamation, "xlfuncs"
End Sub
