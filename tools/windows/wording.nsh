; All that the installer says, in both languages.

!define GAP "$\r$\n$\r$\n"

!macro Say name indonesian english
  LangString ${name} ${LANG_INDONESIAN} "${indonesian}"
  LangString ${name} ${LANG_ENGLISH} "${english}"
!macroend

; Shown before a language is chosen.
!define WINDOWS_TOO_OLD \
  "Salur memerlukan Windows 10 (versi 1809 atau lebih baru) atau Windows 11, 64-bit. Windows di komputer \
   ini terlalu lama. Perbarui Windows, atau pasang Salur di komputer lain.${GAP}\
   Salur needs 64-bit Windows 10 (version 1809 or later) or Windows 11. Windows on this computer is too \
   old. Update Windows, or install Salur on another computer."

; In place of NSIS's own, so that Indonesian uses one word for installing throughout.
!insertmacro Say ^SetupCaption "Pemasangan Salur" "Salur Setup"
!insertmacro Say ^UninstallCaption "Penghapusan Salur" "Salur Uninstall"
!insertmacro Say ^InstallBtn "&Pasang" "&Install"
!insertmacro Say ^BackBtn "< &Kembali" "< &Back"
!insertmacro Say ^CancelBtn "Batal" "Cancel"

!insertmacro Say WelcomeTitle "Pasang Salur ${VERSION}" "Install Salur ${VERSION}"
!insertmacro Say WelcomeText \
  "Salur mencari cara termurah untuk mengirim beras dari gudang ke tujuan.${GAP}\
   Salur dipasang untuk akun Windows Anda saja, tanpa hak administrator dan tanpa internet. Versi yang \
   sudah ada akan diganti; rencana dan pengaturan Anda tetap utuh.${GAP}Klik Pasang untuk memulai." \
  "Salur finds the cheapest way to send rice from warehouses to destinations.${GAP}\
   It is installed for your Windows account only, and needs no administrator rights and no internet. An \
   existing version is replaced; your plans and settings are kept.${GAP}Click Install to begin."

!insertmacro Say CopyingTitle "Memasang Salur" "Installing Salur"
!insertmacro Say CopyingText "Mohon tunggu sebentar." "This takes a moment."

!insertmacro Say FinishTitle "Salur siap dipakai" "Salur is ready"
!insertmacro Say FinishText \
  "Salur ada di desktop dan di menu Start. Anda juga dapat mengeklik kanan berkas Excel, lalu memilih \
   Buka dengan Salur.${GAP}Tekan F1 di dalam Salur untuk membaca panduan." \
  "Salur is on the desktop and in the Start menu. You can also right-click an Excel file and choose \
   Open with Salur.${GAP}Press F1 in Salur for the guide."
!insertmacro Say OpenSalur "&Buka Salur sekarang" "&Open Salur now"

!insertmacro Say CloseSalur \
  "Salur masih terbuka.${GAP}Simpan pekerjaan Anda dan tutup Salur, lalu klik Coba Lagi (Retry)." \
  "Salur is still open.${GAP}Save your work and close Salur, then click Retry."

!insertmacro Say RemoveTitle "Hapus Salur" "Uninstall Salur"
!insertmacro Say RemoveText \
  "Program Salur dan pintasannya akan dihapus dari komputer ini.${GAP}\
   Rencana, laporan, dan pengaturan Anda tidak dihapus.${GAP}Klik Hapus untuk memulai." \
  "The Salur program and its shortcuts will be removed from this computer.${GAP}\
   Your plans, reports and settings are kept.${GAP}Click Uninstall to begin."
!insertmacro Say RemovedTitle "Salur sudah dihapus" "Salur has been removed"
!insertmacro Say RemovedText \
  "Rencana, laporan, dan pengaturan Anda masih ada di tempatnya." \
  "Your plans, reports and settings are still where they were."

!insertmacro Say Purpose "Rencanakan distribusi beras dengan biaya terendah" "Plan rice distribution at the least cost"
!insertmacro Say OpenWithSalur "Buka dengan Salur" "Open with Salur"
!insertmacro Say Workbook "Rencana distribusi" "Distribution plan"
