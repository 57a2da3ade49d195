Option Explicit
Option Private Module

Public Sub XlfuncsPressed(control As IRibbonControl)
    XlfuncsEvent "pressed", Array(Application, control.Tag)
End Sub

Public Sub XlfuncsChosen(control As IRibbonControl, itemId As String, itemIndex As Integer)
    XlfuncsEvent "answered", Array(control.Tag, itemIndex)
End Sub

Public Sub XlfuncsTyped(control As IRibbonControl, typedText As String)
    XlfuncsEvent "answered", Array(control.Tag, typedText)
End Sub

Public Sub XlfuncsFirstItem(control As IRibbonControl, ByRef itemIndex As Variant)
    itemIndex = 0
End Sub
