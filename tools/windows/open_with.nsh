; Offers Salur for workbooks. No extension's default value is ever written, so a double-click stays Excel's.

!define CLASSES "Software\Classes"
!define PROGID "Salur.Workbook"
!define OPEN_COMMAND '"$INSTDIR\Salur.exe" "%1"'

!macro ForEachExtension action
  !insertmacro ${action} ".xlsx"
  !insertmacro ${action} ".xlsm"
  !insertmacro ${action} ".xls"
  !insertmacro ${action} ".ods"
  !insertmacro ${action} ".csv"
!macroend

; Once in the "Open with" list, and once as a line of its own in the right-click menu.
!macro Offer extension
  WriteRegStr HKCU "${CLASSES}\${extension}\OpenWithProgids" "${PROGID}" ""
  WriteRegStr HKCU "${CLASSES}\SystemFileAssociations\${extension}\shell\Salur" "" "$(OpenWithSalur)"
  WriteRegStr HKCU "${CLASSES}\SystemFileAssociations\${extension}\shell\Salur" "Icon" "$INSTDIR\Salur.exe,0"
  WriteRegStr HKCU "${CLASSES}\SystemFileAssociations\${extension}\shell\Salur" "NeverDefault" ""
  WriteRegStr HKCU "${CLASSES}\SystemFileAssociations\${extension}\shell\Salur\command" "" '${OPEN_COMMAND}'
!macroend

!macro DeleteIfUnused key
  DeleteRegKey /ifnosubkeys /ifnovalues HKCU "${CLASSES}\${key}"
!macroend

!macro Withdraw extension
  DeleteRegValue HKCU "${CLASSES}\${extension}\OpenWithProgids" "${PROGID}"
  !insertmacro DeleteIfUnused "${extension}\OpenWithProgids"
  !insertmacro DeleteIfUnused "${extension}"
  DeleteRegKey HKCU "${CLASSES}\SystemFileAssociations\${extension}\shell\Salur"
  !insertmacro DeleteIfUnused "SystemFileAssociations\${extension}\shell"
  !insertmacro DeleteIfUnused "SystemFileAssociations\${extension}"
!macroend

!macro AddOpenWith
  WriteRegStr HKCU "${CLASSES}\${PROGID}" "" "$(Workbook)"
  WriteRegStr HKCU "${CLASSES}\${PROGID}\DefaultIcon" "" "$INSTDIR\Salur.exe,0"
  WriteRegStr HKCU "${CLASSES}\${PROGID}\shell\open\command" "" '${OPEN_COMMAND}'
  !insertmacro ForEachExtension Offer
  ${RefreshShellIcons}
!macroend

!macro RemoveOpenWith
  !insertmacro ForEachExtension Withdraw
  DeleteRegKey HKCU "${CLASSES}\${PROGID}"
  ${RefreshShellIcons}
!macroend
