/* The opcode chart, eight to a row: the first opcode, then the label in interpreter.c that runs each. */
#ifndef GBI_CPU_OPCODE_CHART_H
#define GBI_CPU_OPCODE_CHART_H

/* clang-format off */
#define OPCODE_CHART(ROW) \
    ROW(0x00, nop,      ld_bc_nn,  ld_at_bc_a,  inc_bc,   inc_b,     dec_b,     ld_b_n,   rlca)     \
    ROW(0x08, ld_nn_sp, add_hl_bc, ld_a_at_bc,  dec_bc,   inc_c,     dec_c,     ld_c_n,   rrca)     \
    ROW(0x10, stop,     ld_de_nn,  ld_at_de_a,  inc_de,   inc_d,     dec_d,     ld_d_n,   rla)      \
    ROW(0x18, jr,       add_hl_de, ld_a_at_de,  dec_de,   inc_e,     dec_e,     ld_e_n,   rra)      \
    ROW(0x20, jr_nz,    ld_hl_nn,  ld_at_hli_a, inc_hl,   inc_h,     dec_h,     ld_h_n,   daa)      \
    ROW(0x28, jr_z,     add_hl_hl, ld_a_at_hli, dec_hl,   inc_l,     dec_l,     ld_l_n,   cpl)      \
    ROW(0x30, jr_nc,    ld_sp_nn,  ld_at_hld_a, inc_sp,   inc_m,     dec_m,     ld_m_n,   scf)      \
    ROW(0x38, jr_c,     add_hl_sp, ld_a_at_hld, dec_sp,   inc_a,     dec_a,     ld_a_n,   ccf)      \
    ROW(0x40, ld_b_b,   ld_b_c,    ld_b_d,      ld_b_e,   ld_b_h,    ld_b_l,    ld_b_m,   ld_b_a)   \
    ROW(0x48, ld_c_b,   ld_c_c,    ld_c_d,      ld_c_e,   ld_c_h,    ld_c_l,    ld_c_m,   ld_c_a)   \
    ROW(0x50, ld_d_b,   ld_d_c,    ld_d_d,      ld_d_e,   ld_d_h,    ld_d_l,    ld_d_m,   ld_d_a)   \
    ROW(0x58, ld_e_b,   ld_e_c,    ld_e_d,      ld_e_e,   ld_e_h,    ld_e_l,    ld_e_m,   ld_e_a)   \
    ROW(0x60, ld_h_b,   ld_h_c,    ld_h_d,      ld_h_e,   ld_h_h,    ld_h_l,    ld_h_m,   ld_h_a)   \
    ROW(0x68, ld_l_b,   ld_l_c,    ld_l_d,      ld_l_e,   ld_l_h,    ld_l_l,    ld_l_m,   ld_l_a)   \
    ROW(0x70, ld_m_b,   ld_m_c,    ld_m_d,      ld_m_e,   ld_m_h,    ld_m_l,    halt,     ld_m_a)   \
    ROW(0x78, ld_a_b,   ld_a_c,    ld_a_d,      ld_a_e,   ld_a_h,    ld_a_l,    ld_a_m,   ld_a_a)   \
    ROW(0x80, ADD_b,    ADD_c,     ADD_d,       ADD_e,    ADD_h,     ADD_l,     ADD_m,    ADD_a)    \
    ROW(0x88, ADC_b,    ADC_c,     ADC_d,       ADC_e,    ADC_h,     ADC_l,     ADC_m,    ADC_a)    \
    ROW(0x90, SUB_b,    SUB_c,     SUB_d,       SUB_e,    SUB_h,     SUB_l,     SUB_m,    SUB_a)    \
    ROW(0x98, SBC_b,    SBC_c,     SBC_d,       SBC_e,    SBC_h,     SBC_l,     SBC_m,    SBC_a)    \
    ROW(0xA0, AND_b,    AND_c,     AND_d,       AND_e,    AND_h,     AND_l,     AND_m,    AND_a)    \
    ROW(0xA8, XOR_b,    XOR_c,     XOR_d,       XOR_e,    XOR_h,     XOR_l,     XOR_m,    XOR_a)    \
    ROW(0xB0, OR_b,     OR_c,      OR_d,        OR_e,     OR_h,      OR_l,      OR_m,     OR_a)     \
    ROW(0xB8, CP_b,     CP_c,      CP_d,        CP_e,     CP_h,      CP_l,      CP_m,     CP_a)     \
    ROW(0xC0, ret_nz,   pop_bc,    jp_nz,       jp,       call_nz,   push_bc,   ADD_n,    rst)      \
    ROW(0xC8, ret_z,    ret,       jp_z,        prefix,   call_z,    call,      ADC_n,    rst)      \
    ROW(0xD0, ret_nc,   pop_de,    jp_nc,       illegal,  call_nc,   push_de,   SUB_n,    rst)      \
    ROW(0xD8, ret_c,    reti,      jp_c,        illegal,  call_c,    illegal,   SBC_n,    rst)      \
    ROW(0xE0, ldh_n_a,  pop_hl,    ldh_c_a,     illegal,  illegal,   push_hl,   AND_n,    rst)      \
    ROW(0xE8, add_sp_e, jp_hl,     ld_nn_a,     illegal,  illegal,   illegal,   XOR_n,    rst)      \
    ROW(0xF0, ldh_a_n,  pop_af,    ldh_a_c,     di,       illegal,   push_af,   OR_n,     rst)      \
    ROW(0xF8, ld_hl_sp, ld_sp_hl,  ld_a_nn,     ei,       illegal,   illegal,   CP_n,     rst)

/* Bytes that each instruction fetches. STOP deals with its second byte by itself. */
#define OPCODE_LENGTHS \
    1, 3, 1, 1, 1, 1, 2, 1, 3, 1, 1, 1, 1, 1, 2, 1,   1, 3, 1, 1, 1, 1, 2, 1, 2, 1, 1, 1, 1, 1, 2, 1, \
    2, 3, 1, 1, 1, 1, 2, 1, 2, 1, 1, 1, 1, 1, 2, 1,   2, 3, 1, 1, 1, 1, 2, 1, 2, 1, 1, 1, 1, 1, 2, 1, \
    1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,   1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, \
    1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,   1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, \
    1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,   1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, \
    1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,   1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, \
    1, 1, 3, 3, 3, 1, 2, 1, 1, 1, 3, 2, 3, 3, 2, 1,   1, 1, 3, 1, 3, 1, 2, 1, 1, 1, 3, 1, 3, 1, 2, 1, \
    2, 1, 1, 1, 1, 1, 2, 1, 2, 1, 3, 1, 1, 1, 2, 1,   2, 1, 1, 1, 1, 1, 2, 1, 2, 1, 3, 1, 1, 1, 2, 1
/* clang-format on */

#endif
